// The test pool turns Node's APIs on for its own use, and the polyfill would then choose the engine's backing.
import { install } from "async-context-polyfill/install";

install({ backing: "patched" });
