import install from "./install.cases.js";
import listeners from "./listeners.cases.js";
import tracker from "./tracker.cases.js";

export default { ...install, ...tracker, ...listeners };
