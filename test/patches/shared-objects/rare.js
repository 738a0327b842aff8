/** Subjects that only the full tag follows. `natives` has the members as they were before the install. */
import { attach } from "./dom.js";

const { natives } = globalThis;

/** Each call that changes the volume queues one event. */
function volume({ check, interrupt }) {
  const audio = new Audio();
  const owners = [];
  audio.onvolumechange = () => (check("volumechange", [owners.shift()]), interrupt());
  let changes = 0;
  const sets = (set) => (task) => (owners.push(task), set(1 / (2 + changes++)));
  return {
    set: sets((value) => (audio.volume = value)),
    "set again": sets((value) => (audio.volume = value)),
    "unpatched set": sets((value) => natives.volume.call(audio, value)),
    "set what is there": () => (audio.volume += 0),
  };
}

/** Pending events are merged into one, which is the last change's. */
const merged = (html, type, changesOf) => (stage) => {
  const element = attach(html, stage).firstChild;
  let owner;
  element.addEventListener(type, () => (stage.check(type, [owner]), stage.interrupt()));
  const changes = Object.entries(changesOf(element));
  return Object.fromEntries(changes.map(([label, change]) => [label, (task) => ((owner = task), change())]));
};

const details = merged("<details><summary></summary></details>", "toggle", (element) => ({
  set: () => (element.open = !element.open),
  toggleAttribute: () => element.toggleAttribute("open"),
  click: () => element.firstChild.click(),
}));

const popover = merged('<p popover="manual"></p><button></button>', "toggle", (element) => ({
  togglePopover: () => element.togglePopover(),
  click: () => Object.assign(element.nextSibling, { popoverTargetElement: element }).click(),
}));

const scroller = merged('<p style="height: 9px; overflow: auto"><img height="900">', "scroll", (element) => ({
  set: () => (element.scrollTop += 10),
  scrollBy: () => element.scrollBy(0, 10),
  "unpatched scrollTo": () => natives.scrollTo.call(element, 0, element.scrollTop + 10),
}));

function cancelled(stage) {
  const played = new Animation(new KeyframeEffect(attach("", stage), { opacity: [0, 1] }, 60_000));
  const owners = [];
  played.oncancel = () => (stage.check("cancel", [owners.shift()]), stage.interrupt());
  function cancel(task) {
    if (played.playState != "idle") owners.push(task);
    played.cancel();
  }
  return { "play and cancel": (task) => (played.play(), cancel(task)), play: () => played.play(), cancel };
}

customElements.define(
  "x-field",
  class extends HTMLElement {
    static formAssociated = true;
    formResetCallback() {
      this.onReset();
    }
  },
);

/** A click leaves the reaction to the backup element queue, and `reset()` runs all of the element's that are pending. */
function field(stage) {
  const form = attach('<form><x-field></x-field><button type="reset"></button></form>', stage).firstChild;
  const owners = [];
  form.firstChild.onReset = () => stage.check("formResetCallback", [owners.shift()]);
  const click = (task) => (owners.push(task), form.lastChild.click());
  return {
    click,
    "click again": click,
    reset: (task) => (owners.push(task), form.reset()),
    "click, and cancel the reset"() {
      form.addEventListener("reset", (event) => event.preventDefault(), { once: true });
      form.lastChild.click();
    },
  };
}

/** `follow(promise, report)` hands the host a promise, from whose reaction it then calls `report`. */
const reactions = (prepare) => async (stage) => {
  const follow = await prepare(stage);
  const pending = [];
  function start(task) {
    follow(new Promise((resolve) => pending.push(resolve)), (what) => stage.check(what, [task]));
  }
  return {
    "start, and resolve later": (task) => (start(task), setTimeout(pending.at(-1), 5)),
    start,
    resolve: () => pending.splice(0).forEach((resolve) => resolve()),
  };
};

const observable = reactions(
  () => (promise, report) => globalThis.Observable.from(promise).subscribe(() => report("next")),
);

const intercepted = reactions(async (stage) => {
  const frame = attach('<iframe src="/page.html"></iframe>', stage).firstChild;
  await new Promise((resolve) => (frame.onload = () => setTimeout(resolve)));
  const { navigation } = frame.contentWindow;
  let count = 0;
  return (promise, report) => {
    const options = stage.random(2)
      ? { precommitHandler: () => promise, handler: () => report("handler") }
      : { handler: () => (report("handler"), promise) };
    navigation.addEventListener("navigate", (event) => event.intercept(options), { once: true });
    navigation.onnavigatesuccess = () => report("navigatesuccess");
    const { committed, finished } = navigation.navigate(`#${count++}`, { history: "replace" });
    Promise.allSettled([committed, finished]);
  };
});

/** Each chunk says in which context the iterator was advanced for it. */
function iterated({ check, random, read }) {
  const next = (value = read()) => new Promise((resolve) => setTimeout(resolve, random(3), { value }));
  const reader = ReadableStream.from({ [Symbol.asyncIterator]: () => ({ next: () => next() }) }).getReader();
  return { read: (task) => reader.read().then(({ value }) => check("next", [task], value)) };
}

export default {
  volume,
  details,
  popover,
  scroller,
  cancelled,
  field,
  ...(globalThis.Observable && { observable }),
  ...(globalThis.navigation && { intercepted }),
  ...(ReadableStream.from && { iterated }),
};
