import { describeInstalled } from "./support/installed.js";

describeInstalled("the package, installed from npm pack", (project) => project.installFromPack());
