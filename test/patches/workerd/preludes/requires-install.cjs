require("async-context-polyfill/install").install();
