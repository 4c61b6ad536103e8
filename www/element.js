// The element as the site serves it, beside the module and the full page.

import init from "./roughline.js";
import { defineElement } from "./js/element/define.js";

defineElement({ load: () => init(), page: new URL(".", import.meta.url) });
