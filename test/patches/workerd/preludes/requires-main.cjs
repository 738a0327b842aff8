require("async-context-polyfill");
