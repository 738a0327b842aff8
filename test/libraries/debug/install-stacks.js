import { install } from "async-context-polyfill/install";

install({ preserve: "stacks" });
