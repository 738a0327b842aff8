// META: title=Animations
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global append, elsewhere, propagation_test, readOn, readOnHandler */
"use strict";

const animate = (t, duration = 5) => append(t, "div").animate({ opacity: [0, 1] }, duration);
const readOnFinish = (animation) => Promise.all([readOn(animation, "finish"), readOnHandler(animation, "finish")]);

propagation_test((t) => readOnFinish(animate(t)), "finish runs in the context of animate()");

for (const method of ["play", "reverse"]) {
  propagation_test(async (t) => {
    const animation = elsewhere(() => animate(t));
    await readOnFinish(animation);
    animation[method]();
    return readOnFinish(animation);
  }, `An animation that ${method}() starts again finishes in the context of that call`);
}

propagation_test((t) => {
  const animation = animate(t);
  elsewhere(() => (animation.pause(), animation.play()));
  return readOnFinish(animation);
}, "To pause and resume an animation does not change its context");

propagation_test((t) => {
  const animation = elsewhere(() => animate(t, 60_000));
  const reads = Promise.all([readOn(animation, "cancel"), readOnHandler(animation, "cancel")]);
  animation.cancel();
  elsewhere(() => animation.cancel());
  return reads;
}, "cancel runs in the context of the cancel() that had an effect");
