// What the builder shares with the provider. Each part loads on first use, so importing the package stays cheap.
export const spelling = (): typeof import("../../../provider/core/validate") =>
  require("../../../provider/core/validate");
export const units = (): typeof import("../../../provider/core/units") => require("../../../provider/core/units");
export const parser = (): typeof import("../../../provider/core/xml") => require("../../../provider/core/xml");
