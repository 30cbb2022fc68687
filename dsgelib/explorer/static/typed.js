// A number as a reader types it, on a Latin or a Persian keyboard. NaN if it is not one.
"use strict";
(function (dsge) {
  const PERSIAN = /[۰-۹٠-٩]/g;
  const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

  dsge.typedNumber = (typed) => {
    const text = typed
      // A slash is the decimal mark only among Persian digits: 1/2 may mean a half.
      .replace(typed.search(PERSIAN) < 0 ? "٫" : /[٫/]/, ".")
      .replace(PERSIAN, (digit) => digit.charCodeAt(0) % 16)
      .replace(/[−–]/g, "-")
      .replace(/\p{Cf}/gu, "") // the unseen marks that set the direction of text
      .trim()
      .replace(/^(.+)-$/, "-$1"); // right to left, the sign is typed last
    const value = NUMBER.test(text) ? Number(text) : NaN;
    return Number.isFinite(value) ? value : NaN;
  };
})((globalThis.dsge ??= {}));
