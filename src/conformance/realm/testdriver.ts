/** The part of WPT's testdriver.js that the suite uses. https://web-platform-tests.org/writing-tests/testdriver.html */
import { CLICK_PATH } from "../model.js";

/** The element's centre in the top page's viewport. */
function centreOf(element: Element): { x: number; y: number } {
  const box = element.getClientRects()[0];
  if (!box) throw new Error("test_driver.click: the element is not rendered");
  let [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
  const frameOf = (inner: Element) => inner.ownerDocument.defaultView?.frameElement;
  for (let frame = frameOf(element); frame; frame = frameOf(frame)) {
    const { left, top } = frame.getBoundingClientRect();
    x += left + frame.clientLeft;
    y += top + frame.clientTop;
  }
  return { x: Math.round(x), y: Math.round(y) };
}

async function click(element: Element): Promise<void> {
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  const response = await fetch(CLICK_PATH, { method: "POST", body: JSON.stringify(centreOf(element)) });
  if (!response.ok) throw new Error(`test_driver.click: ${await response.text()}`);
}

async function bless<T>(intent = "", action?: () => T, context: Window = window): Promise<T | null> {
  const button = context.document.createElement("button");
  button.textContent = `Click to allow ${intent}`;
  context.document.body.append(button);
  try {
    await Promise.all([new Promise((resolve) => button.addEventListener("click", resolve)), click(button)]);
  } finally {
    button.remove();
  }
  return action ? action() : null;
}

Object.assign(globalThis, { test_driver: { click, bless } });
