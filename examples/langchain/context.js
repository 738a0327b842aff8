// LangChain's browser build never imports `node:async_hooks`, so an alias would not reach it. Hand it a storage instead.
import { AsyncLocalStorageProviderSingleton } from "@langchain/core/singletons";
import { AsyncLocalStorage } from "async-context-polyfill/async-hooks";

AsyncLocalStorageProviderSingleton.initializeGlobalInstance(new AsyncLocalStorage());
