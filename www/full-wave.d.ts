// What the full-wave solver adds to the module's results.

import "./roughline.js";

declare module "./roughline.js" {
  interface Analysis {
    leaks_from?: number | null;
    shared_bands?: Band[];
    slab_modes?: { name: string; eps_eff: Float64Array }[];
  }
  interface FieldMaps {
    mode_field?: Raster;
  }
}
