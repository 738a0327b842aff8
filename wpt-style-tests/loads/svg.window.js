// META: title=SVG image loads
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global append, elsewhere, propagation_test, readOn, resource */
"use strict";

const url = () => resource("image.svg");

const blank = (t) => elsewhere(() => append(t, "div", { innerHTML: "<svg><image/></svg>" }).querySelector("image"));

propagation_test((t) => {
  const image = blank(t);
  image.href.baseVal = url();
  return readOn(image, "load");
}, "A load that href.baseVal starts ends in the context of that call");

propagation_test((t) => {
  const image = blank(t);
  image.setAttribute("href", url());
  return readOn(image, "load");
}, "A load that setAttribute() starts ends in the context of that call");

propagation_test(
  (t) => readOn(append(t, "div", { innerHTML: `<svg><image href="${url()}"/></svg>` }).querySelector("image"), "load"),
  "A load that innerHTML starts ends in the context of that call",
);
