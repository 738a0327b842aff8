import { describeInstalled } from "./support/installed.js";

describeInstalled("the package, installed from a git URL", (project) => project.installFromGit());
