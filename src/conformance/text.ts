import { readFileSync } from "node:fs";
import { messageOf, SetupError } from "./errors.js";

/** Scripts and JSON start with an ASCII character, so a zero byte shows UTF-16 where no byte-order mark does. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first == 0xff && second == 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first == 0xfe && second == 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

const REASONS: Record<string, string> = { ENOENT: "no such file", EISDIR: "it is a folder" };

/** Reads a user's file as UTF-8 or UTF-16. `what` names it in an error. */
export function readText(path: string, what: string): string {
  let bytes;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new SetupError(`Cannot read ${what} ${path}: ${reason}.`);
  }
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length;
    throw new SetupError(
      `Cannot read ${what} ${path}: line ${line} is not ${encoding.toUpperCase()}. Save it as UTF-8.`,
    );
  }
}

export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A JavaScript literal that is also safe inside a `<script>` element. */
export const literal = (value: unknown): string => JSON.stringify(value).replaceAll("<", "\\u003c");

/** Keeps a test's text on one line, and from steering the terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (mark) =>
    /\s/.test(mark) ? " " : `\\x${mark.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
