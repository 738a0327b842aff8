/** Subjects of a page. `natives` has the members as they were before the install. */
const { natives } = globalThis;

let urls = 0;
const url = (path, random) =>
  `${location.origin}/${path}?${urls++}&delay=${random(3) * 10}${random(6) ? "" : "&missing"}`;

export function attach(html, { atEnd }) {
  const holder = document.body.appendChild(document.createElement("div"));
  natives.innerHTML.call(holder, html);
  atEnd(() => holder.remove());
  return holder;
}

/**
 * A read at an element's event must be that of the last task to load the URL that `loaded` gives, or with no such
 * function, any URL.
 * `extra` returns further actions, and is given a function that notes the start of a load.
 */
const loader =
  (html, selector, attribute, path, loaded, extra = () => ({})) =>
  (stage) => {
    const { check, interrupt, random } = stage;
    const holder = attach(html, stage);
    const element = holder.querySelector(selector);
    let owner, asked;
    const owners = {};
    const start = (task, source = url(path, random)) => ((owners[source] = owner = task), (asked = source));
    for (const type of ["load", "error", "loadedmetadata"]) {
      element.addEventListener(type, () => {
        check(type, [type == "error" || !loaded ? owner : owners[loaded(element)]]);
        interrupt();
      });
    }
    const assign = (task) => (element[attribute] = start(task));
    return {
      assign,
      "assign again": assign,
      setAttribute: (task) => element.setAttribute(attribute, start(task)),
      "unpatched setAttribute": (task) => natives.setAttribute.call(element, attribute, start(task)),
      "set a class": () => element.classList.toggle("busy"),
      ...extra({ element, holder, start, restart: (task) => start(task, asked) }),
    };
  };

const moves = ({ element, holder, restart }) => ({
  move: (task) => (restart(task), element.parentNode.append(element)),
  "move an ancestor, unpatched": (task) => (restart(task), natives.appendChild.call(document.body, holder)),
});

const image = loader(
  "<img>",
  "img",
  "src",
  "image.svg",
  ({ currentSrc }) => currentSrc,
  ({ element, restart }) => ({
    crossOrigin: (task) => (restart(task), (element.crossOrigin = element.crossOrigin ? null : "anonymous")),
  }),
);

// Its own `src` and its source's both restart it, and the source's wins.
const picture = loader(
  "<picture><source><img></picture>",
  "img",
  "src",
  "image.svg",
  undefined,
  ({ holder, start }) => ({
    "change the source": (task) => (holder.querySelector("source").srcset = start(task)),
  }),
);

const link = loader('<p><link rel="stylesheet">', "link", "href", "style.css", ({ sheet }) => sheet?.href, moves);

const frame = loader(
  "<p><iframe>",
  "iframe",
  "src",
  "page.html",
  ({ contentDocument }) => contentDocument?.URL,
  (parts) => ({
    navigate: (task) => parts.element.contentWindow.location.replace(parts.start(task)),
    move: (task) => (parts.start(task, parts.element.src), parts.element.parentNode.append(parts.element)),
  }),
);

const audio = loader("<audio>", "audio", "src", "not-audio.txt", undefined, ({ element, restart }) => ({
  load: (task) => (restart(task), element.load()),
}));

/** One task gives a script its source, and another inserts it. Only its first insertion starts a load. */
function script(stage) {
  const holder = attach("", stage);
  const owners = new Map();
  const report = ({ type, target }) => (stage.check(type, [owners.get(target)]), stage.interrupt());
  for (const type of ["load", "error"]) holder.addEventListener(type, report, true);
  let element;
  function prepare() {
    element = document.createElement("script");
    element.setAttribute("src", url("script.js", stage.random));
  }
  const inserts = (method) => (task) => {
    if (!owners.has(element)) owners.set(element, task);
    method.call(holder, element);
  };
  prepare();
  return {
    "prepare and insert": (task) => (prepare(), inserts(holder.appendChild)(task)),
    prepare,
    "prepare again": prepare,
    insert: inserts(holder.append),
    "insert again": inserts(holder.appendChild),
    // docs/web-apis.md lists the wrong read of a script that is inserted unseen, removed and inserted again.
    "unpatched insertion": (task) => (inserts(natives.appendChild)(task), prepare()),
    "move to a fragment": () => new DocumentFragment().append(element),
  };
}

/** Firefox runs the other subjects' tasks during each request, and their reads must not be the blocked task's. */
export const blocker = ({ check }) => ({
  "send synchronously"(task) {
    const xhr = new XMLHttpRequest();
    xhr.onload = () => check("load", [task]);
    xhr.open("GET", "/text.txt?delay=2", false);
    xhr.send();
  },
  "do nothing": () => {},
  "do nothing again": () => {},
});

/** The closing events of a transfer that a listener has replaced are still the old one's. */
function transfer(holder, { check, interrupt }) {
  const owners = [];
  for (const type of ["loadstart", "progress", "load", "abort", "loadend"]) {
    holder.addEventListener(type, () => {
      const isLate = holder.readyState == 1 && /^(load|abort|loadend)$/.test(type);
      check(type, [owners.at(isLate ? -2 : -1)]);
      interrupt();
    });
  }
  return (task, start) => (start(), owners.push(task));
}

function request(stage) {
  const xhr = new XMLHttpRequest();
  const start = transfer(xhr, stage);
  const sends = (open, send) => (task) =>
    start(task, () => (open.call(xhr, "GET", url("text.txt", stage.random)), send.call(xhr)));
  return {
    send: sends(xhr.open, xhr.send),
    "send again": sends(xhr.open, xhr.send),
    "unpatched send": sends(natives.open, natives.send),
    abort: () => xhr.abort(),
    "unpatched abort": () => natives.abort.call(xhr),
  };
}

function fileReader(stage) {
  const reader = new FileReader();
  const start = transfer(reader, stage);
  const reads = (method) => (task) => start(task, () => method.call(reader, new Blob(["text"])));
  return {
    read: reads(reader.readAsText),
    "read again": reads(reader.readAsText),
    "unpatched read": reads(natives.readAsText),
    abort: () => reader.abort(),
  };
}

const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
let database;

async function cursor({ check, interrupt }) {
  database ??= settled(
    Object.assign(indexedDB.open(`shared ${Math.random()}`), {
      onupgradeneeded({ target }) {
        const store = target.result.createObjectStore("items");
        for (let key = 0; key < 20; key++) store.put(key, key);
      },
    }),
  );
  const connection = await database;
  let request, owner;
  function open(task) {
    const own = (request = connection.transaction("items").objectStore("items").openCursor());
    owner = task;
    own.onsuccess = () => {
      if (own !== request) return;
      check("success", [owner]);
      // A cursor can be moved only from its own event.
      for (let chance = 0; chance < 6; chance++) interrupt();
    };
  }
  const moves = (method) => (task) => request && (method.call(request.result), (owner = task));
  return { open, continue: moves(IDBCursor.prototype.continue), "unpatched continue": moves(natives.continue) };
}

function animation(stage) {
  const element = attach("", stage);
  const played = new Animation(new KeyframeEffect(element, { opacity: [0, 1] }, 20));
  let owner;
  played.onfinish = () => (stage.check("finish", [owner]), stage.interrupt());
  const plays = (method) => (task) => {
    if (/idle|finished/.test(played.playState)) owner = task;
    method.call(played);
  };
  return {
    play: plays(played.play),
    "play again": plays(played.play),
    "unpatched play": plays(natives.play),
    cancel: () => played.cancel(),
  };
}

export default { image, picture, link, frame, audio, script, request, fileReader, cursor, animation };
