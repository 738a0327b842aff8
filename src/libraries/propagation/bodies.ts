/** Keeps a request's body as it was at the call of `fetch`, in case a redirect needs it again. */
import { isObject } from "../../base/intrinsics.js";
import { IN_WORKERD } from "../../base/probes.js";
import { type FetchArguments, isRequest } from "./fetch-arguments.js";

export interface KeptBody {
  /** A stream can be sent only once. */
  isStream: boolean;
  read(): BodyInit | Promise<BodyInit>;
  /** Frees the copy. */
  release?(): void;
}

const STREAM: KeptBody = { isStream: true, read: () => "" };

/** `instanceof` would be false for a value from another realm or from the `undici` package. */
const tagOf = (value: object): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

/** `fetch` reads its body at once, so the caller is free to change it afterwards. A stream has no copy. */
function copyOf(body: BodyInit): BodyInit | undefined {
  if (!isObject(body)) return body;
  if ("getReader" in body || Symbol.asyncIterator in body) return;
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  switch (tagOf(body)) {
    case "ArrayBuffer":
      return (body as ArrayBuffer).slice(0);
    case "URLSearchParams":
      return new URLSearchParams(body as URLSearchParams);
    case "FormData": {
      const copy = new (body.constructor as typeof FormData)();
      (body as FormData).forEach((value, name) => copy.append(name, value));
      return copy;
    }
    // These cannot change.
    case "Blob":
    case "File":
      return body;
    default:
      // workerd streams any other iterable, where the standard turns it into text.
      return IN_WORKERD && Symbol.iterator in body ? undefined : String(body);
  }
}

function keepRequestBody(request: Request): KeptBody {
  let spare = request.clone();
  const release = () => void spare.body?.cancel().catch(() => {});
  try {
    // A request does not say whether its body is a stream, but the standard refuses a stream in this mode.
    spare = new (spare.constructor as typeof Request)(spare, { method: "POST", mode: "no-cors" });
  } catch {
    // The copy would otherwise collect the whole upload in memory.
    release();
    return STREAM;
  }
  return { isStream: false, read: () => spare.arrayBuffer(), release };
}

/** Gives `undefined` for a request that has no body. */
export function keepBody([input, init]: FetchArguments): KeptBody | undefined {
  const body = isRequest(init) ? undefined : init?.body;
  if (body == null) {
    const holder = [init, input].find((each) => isRequest(each) && each.body);
    return holder ? keepRequestBody(holder as Request) : undefined;
  }
  const copy = copyOf(body);
  return copy === undefined ? STREAM : { isStream: false, read: () => copy };
}
