/** What an element itself can show of the load that has just ended. */
import { bare } from "../../../base/intrinsics.js";
import { capture } from "../../../base/realm.js";
import { matches } from "../nodes.js";

type Evidence = (element: object, isFirst: boolean) => boolean | undefined;

const nameOf = capture<string>("Element", "localName");
const isComplete = capture<boolean>("HTMLImageElement", "complete");
const hrefOfLink = capture("HTMLLinkElement", "href");
const sheetOf = capture("HTMLLinkElement", "sheet");
const hrefOfSheet = capture("StyleSheet", "href");
const urlOfDocument = capture("Document", "URL");

/** Anyone can navigate an iframe, and leave no trace on its element. One of another origin shows nothing. */
function showsDocument(name: string, source: string): Evidence {
  const documentOf = capture(name, "contentDocument");
  const sourceOf = capture(name, source);
  return (element) =>
    urlOfDocument(documentOf(element)) === (matches(element, "iframe[srcdoc]") ? "about:srcdoc" : sourceOf(element));
}

const EVIDENCE: Record<string, Evidence | undefined> = bare({
  img: (image) => isComplete(image),
  link: (link, isFirst) => isFirst || hrefOfSheet(sheetOf(link)) === hrefOfLink(link),
  iframe: showsDocument("HTMLIFrameElement", "src"),
  frame: showsDocument("HTMLFrameElement", "src"),
  object: showsDocument("HTMLObjectElement", "data"),
} satisfies Record<string, Evidence>);

/** Whether what has loaded is what the element's attributes ask for. Most elements can show that only of a first load. */
export const showsOwnSource = (element: object, isFirst: boolean): boolean =>
  EVIDENCE[nameOf(element)!]?.(element, isFirst) ?? isFirst;
