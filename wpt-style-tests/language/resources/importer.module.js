/* global read */
import { dependency } from "./dependency.module.js";

export const reads = { dependency, importer: read() };
