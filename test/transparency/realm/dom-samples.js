/** Ordinary calls of the members that only a page has. samples.js explains the rows. */
import { calledBack, firstEvent, oneCallback, settled } from "./samples.js";

export const IMAGE = "data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=";
const MARKUP = `<form><input name="matches"><input name="localName"><img src="${IMAGE}"></form>`;

const opened = ({ realm }) => {
  const request = new realm.XMLHttpRequest();
  request.open("GET", "data:,text");
  return request;
};

/** Logs the events of a request or a reader that come at a fixed point. */
function listen(target, { callback }) {
  for (const type of ["load", "error", "abort"]) target.addEventListener(type, callback(type));
  return target;
}

const REQUESTS = [
  [/^XMLHttpRequest.prototype.open$/, { arity: 3, args: () => ["GET", "data:,text", true] }],
  [
    /^XMLHttpRequest.prototype.send$/,
    {
      arity: 1,
      self: (t) => listen(opened(t), t),
      args: () => [null],
      finish: ({ self }) => firstEvent(self, "loadend"),
    },
  ],
  [/^XMLHttpRequest.prototype.abort$/, { self: (t) => listen(opened(t), t), args: (t, self) => (self.send(), []) }],
  [
    /^FileReader.prototype.readAs/,
    {
      arity: 1,
      self: (t) => listen(new t.realm.FileReader(), t),
      args: ({ realm }) => [new realm.Blob(["text"])],
      finish: ({ self }) => firstEvent(self, "loadend"),
    },
  ],
  [
    /^FileReader.prototype.abort$/,
    { self: (t) => listen(new t.realm.FileReader(), t), args: (t, self) => (self.readAsText(new Blob(["text"])), []) },
  ],
];

const requestEnds = ({ result }) => firstEvent(result, "success", "error");
const store = (t) => t.store();
const index = (t) => t.store().index("tag");

async function cursor(t) {
  const items = t.store();
  const tag = crypto.randomUUID();
  for (let count = 0; count < 2; count++) items.add({ tag });
  const request = items.index("tag").openCursor(tag);
  await firstEvent(request, "success");
  return request.result;
}

const moves = (args) => ({ arity: 1, open: cursor, args, finish: ({ self }) => firstEvent(self.request, "success") });

const DATABASES = [
  [/^IDBFactory.prototype.open$/, { arity: 1, args: () => ["transparency"], finish: requestEnds }],
  [/^IDBFactory.prototype.deleteDatabase$/, { arity: 0, args: () => ["absent"], finish: requestEnds }],
  [
    /^IDBDatabase.prototype.transaction$/,
    { arity: 2, args: () => [["items"], "readonly"], finish: ({ result }) => firstEvent(result, "complete") },
  ],
  [/^IDBObjectStore.prototype.(add|put)$/, { arity: 1, self: store, args: () => [{ tag: 1 }], finish: requestEnds }],
  [/^IDBObjectStore.prototype.getAllRecords$/, { arity: 1, self: store, args: () => [{}], finish: requestEnds }],
  [/^IDBIndex.prototype.getAllRecords$/, { arity: 1, self: index, args: () => [{}], finish: requestEnds }],
  [/^IDBObjectStore.prototype.\w+$/, { arity: 1, self: store, args: () => ["key"], finish: requestEnds }],
  [/^IDBIndex.prototype.\w+$/, { arity: 1, self: index, args: () => ["key"], finish: requestEnds }],
  [/^IDBCursor.prototype.advance$/, moves(() => [1])],
  [/^IDBCursor.prototype.continue$/, moves(() => [])],
  [/^IDBCursor.prototype.continuePrimaryKey$/, moves((t, self) => [self.key, self.primaryKey + 1])],
  [/^IDBCursor.prototype.\w+$/, { arity: 1, open: cursor, args: () => [{ tag: 2 }], finish: requestEnds }],
];

/** A tree with an image in it. */
function tree(t) {
  const root = t.element();
  Node.prototype.appendChild.call(root, t.element("img")).src = IMAGE;
  return root;
}

/** Logs the tree around the receiver. A clobbered form has hundreds of fields, which are left out. */
function markup({ self, recorder, tools }) {
  const texts = tools.markupAround(self).replace(/<input name="\w+" hidden="">/g, "");
  recorder.note("leaves", texts);
}

const changesTree = (arity, args, more) => ({ arity, args, check: markup, ...more });
const child = (t, self) => Node.prototype.appendChild.call(self, t.element());
const loaded = ({ self }) => firstEvent(self, "load", "error");

const TREES = [
  [/\.(appendChild|append|prepend|before|after|replaceWith|replaceChildren)$/, changesTree(1, (t) => [tree(t)])],
  [/\.(insertBefore|replaceChild|moveBefore)$/, changesTree(2, (t, self) => [tree(t), child(t, self)])],
  [/\.insertAdjacentElement$/, changesTree(2, (t) => ["afterend", tree(t)])],
  [/\.insertAdjacentHTML$/, changesTree(2, () => ["afterend", MARKUP])],
  [/\.(innerHTML setter|outerHTML setter|setHTMLUnsafe|setHTML)$/, changesTree(1, () => [MARKUP])],
  [/\.createContextualFragment$/, { arity: 1, args: () => [MARKUP] }],
  [/\.cloneNode$/, { arity: 1, self: tree, args: () => [true] }],
  [/\.(importNode|adoptNode)$/, { arity: 2, args: (t) => [tree(t), true] }],
  [/^Range.prototype.(insertNode|surroundContents)$/, { arity: 1, args: (t) => [tree(t)] }],
  [
    /\.setAttribute$/,
    changesTree(2, () => ["src", IMAGE], { name: "an image", self: (t) => t.element("img"), finish: loaded }),
    changesTree(0, () => ["src", IMAGE], { name: "another element" }),
  ],
  [/\.setAttributeNS$/, changesTree(3, () => [null, "src", IMAGE], { self: (t) => t.element("img"), finish: loaded })],
  [/^HTMLImageElement.prototype.src setter$/, changesTree(1, () => [IMAGE], { finish: loaded })],
  [/\.srcObject setter$/, { arity: 1, args: () => [null] }],
  [/^HTML\w+Element\.prototype\.(?!on)\w+ setter$/, changesTree(1, () => ["data:,"])],
  [/^Audio$/, { arity: 1, args: () => ["data:,"] }],
  [/\.content(Window|Document) getter$/, { self: (t) => t.frameElement() }],
];

const observes = {
  ...oneCallback,
  finish({ result, recorder }) {
    const node = document.createElement("p");
    result.observe(node, { attributes: true });
    node.id = "changed";
    return recorder.calledBack;
  },
};

const twoCallbacks = { arity: 2, args: ({ callback }) => [callback("first"), callback("second")] };

const CALLBACKS = [
  [/^(WebKit)?MutationObserver$/, observes],
  [/^requestAnimationFrame$/, { ...oneCallback, finish: calledBack }],
  [/^requestIdleCallback$/, { arity: 2, args: ({ callback }) => [callback(), { timeout: 1 }], finish: calledBack }],
  [/\.postTask$/, { arity: 2, args: ({ callback }) => [callback(), { priority: "user-blocking" }], finish: settled }],
  [/\.toBlob$/, { arity: 2, args: ({ callback }) => [callback(), "image/png"], finish: calledBack }],
  [/\.getAsString$/, { ...oneCallback, finish: calledBack }],
  [
    /^LockManager.prototype.request$/,
    { arity: 3, isSlow: true, args: ({ callback }) => ["lock", { mode: "shared" }, callback()], finish: settled },
  ],
  [/\.setActionHandler$/, { arity: 2, args: ({ callback }) => ["play", callback()] }],
  [/\.decodeAudioData$/, { arity: 3, isSlow: true, args: (t) => [new ArrayBuffer(0), ...twoCallbacks.args(t)] }],
  [/\.(getCurrentPosition|watchPosition)$/, twoCallbacks],
  [
    /\.startViewTransition$/,
    { ...oneCallback, name: "a callback" },
    { name: "a dictionary", args: ({ callback }) => [{ update: callback(), types: [] }] },
  ],
  [/\.requestFullscreen$/, { arity: 1, isSlow: true, args: () => [{ navigationUI: "hide" }] }],
  [/^webkitRequestFileSystem$/, { arity: 4, args: (t) => [0, 1024, ...twoCallbacks.args(t)], finish: calledBack }],
  [/\.(getFile|getDirectory)$/, { arity: 4, args: (t) => ["absent", {}, ...twoCallbacks.args(t)], finish: calledBack }],
  [/\.(getParent|file|readEntries)$/, { ...twoCallbacks, finish: calledBack }],
];

const closes = (arity, args) => ({ arity, args, clean: ({ result }) => result.close?.() });

const OPERATIONS = [
  [/^Element.prototype.animate$/, { arity: 2, args: () => [{ opacity: [0, 1] }, { duration: 1 }] }],
  [/\.startRendering$/, { isSlow: true, finish: ({ self }) => firstEvent(self, "complete") }],
  [/^WebSocket$/, closes(2, () => [`ws://${location.host}/socket`, ["protocol"]])],
  [/^EventSource$/, closes(2, () => ["data:,", { withCredentials: false }])],
];

/** These would wait for a person, so they get only a call that the engine refuses. */
const DIALOGS = [[/^(alert|confirm|prompt|print|open)$/, { isOrdinaryOnly: true, self: () => ({}) }]];

const sets = (value, more) => ({ arity: 1, args: () => [structuredClone(value)], ...more });
const field = (tag) => (t) => Object.assign(t.child(tag), { value: "text" });
const popover = (t) => Object.assign(t.child("div"), { popover: "manual" });
const observable = ({ realm }) => realm.Observable.from([1]);
const values = ({ result }) => result.toArray();

const svgImage = ({ realm }) => realm.document.createElementNS("http://www.w3.org/2000/svg", "image");

let definitions = 0;

function fieldClass({ realm, callback }) {
  class Field extends realm.HTMLElement {
    static formAssociated = true;
  }
  Field.prototype.formResetCallback = callback("reset");
  return Field;
}

const RARE = [
  [/^HTMLMediaElement.prototype.(volume|currentTime|playbackRate|defaultPlaybackRate) setter$/, sets(0.5)],
  [/\.fastSeek$/, sets(0.5)],
  [/\.(muted|open) setter$/, sets(true)],
  [/\.scroll(Top|Left) setter$/, sets(1)],
  [/^Element.prototype.scroll(To|By)?$/, sets({ top: 1 }, { isSlow: true })],
  [
    /^HTMLInputElement.prototype.(selection\w+ setter|select|set\w*Range\w*)$/,
    { arity: 2, self: field("input"), args: () => [1, 2] },
  ],
  [
    /^HTMLTextAreaElement.prototype.(selection\w+ setter|select|set\w*Range\w*)$/,
    { arity: 2, self: field("textarea"), args: () => [1, 2] },
  ],
  [/Popover$/, { self: popover }],
  [/\.attachShadow$/, sets({ mode: "open" })],
  [/^SVGImageElement.prototype.href getter$/, { self: svgImage }],
  [/\.baseVal setter$/, sets(IMAGE, { self: (t) => svgImage(t).href })],
  [/^StylePropertyMap/, { arity: 2, self: (t) => t.element().attributeStyleMap, args: () => ["color", "red"] }],
  [/^(Shared)?Worker$/, { isOrdinaryOnly: true, args: () => ["data:text/javascript,close()"] }],
  [/^Notification$/, { isOrdinaryOnly: true, args: () => ["title"] }],
  [
    /^CustomElementRegistry.prototype.define$/,
    {
      isOrdinaryOnly: true,
      self: ({ realm }) => realm.customElements,
      args: (t) => [`x-field-${definitions++}`, fieldClass(t)],
      check: ({ args: [, Field], recorder }) =>
        recorder.note("leaves", JSON.stringify(Object.entries(Object.getOwnPropertyDescriptors(Field.prototype)))),
    },
  ],
  [
    /^Observable.from$/,
    sets([1], { name: "an array", finish: values }),
    { name: "a promise", args: () => [Promise.resolve(1)], finish: values },
  ],
  [/^Observable.prototype.takeUntil$/, sets([], { self: observable, finish: values })],
  [
    /^Observable.prototype.\w+$/,
    { arity: 1, self: observable, args: ({ callback }) => [callback("the mapper", () => [2])], finish: values },
  ],
];

export const DOM_SAMPLES = [...DIALOGS, ...RARE, ...OPERATIONS, ...REQUESTS, ...DATABASES, ...TREES, ...CALLBACKS];
