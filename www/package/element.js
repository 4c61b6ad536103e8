// The element as the npm package ships it. The full page is the one-file version beside it.

import { defineElement } from "../js/element/define.js";
import init from "./index.js";

defineElement({ load: init, page: new URL("roughline.html", import.meta.url) });
