require("async-context-polyfill/async-hooks");
