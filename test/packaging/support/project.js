import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "../../support/bundle.js";

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
export const NAME = MANIFEST.name;

/** The specifier of every entry that is a module. */
export const ENTRIES = Object.keys(MANIFEST.exports)
  .filter((path) => typeof MANIFEST.exports[path] !== "string")
  .map((path) => NAME + path.slice(1));

/** Exports that no one writes an import of, and that so have no types: a file to serve, and what compiled code calls. */
export const UNTYPED = ["./dist/async-context.min.js", "./plugin/runtime"];

/** A user's shell has none of what `npm test`, a git hook or a partial build puts in the environment. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package_|lifecycle_|config_local_prefix)|GIT_(DIR|INDEX_FILE|WORK_TREE)$|NODE_TEST_|ONLY$)/.test(name),
  ),
);

async function run(cwd, command, ...args) {
  try {
    return await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 });
  } catch (error) {
    error.message += error.stdout ?? "";
    throw error;
  }
}

/** An empty app outside the checkout, beside a copy of the working tree's files to make the package from. */
export class Project {
  #scratch = realpathSync(mkdtempSync(join(tmpdir(), "async-context-packaging-")));
  #source = join(this.#scratch, "source");
  root = join(this.#scratch, "app");
  installed = join(this.root, "node_modules", NAME);
  tarball;

  write(file, content) {
    const path = join(this.root, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  run(command, ...args) {
    return run(this.root, command, ...args);
  }

  async #copySource() {
    const { stdout } = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
    for (const file of stdout.split("\0")) {
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(this.#source, file));
    }
  }

  async #install(...args) {
    this.write("package.json", JSON.stringify({ name: "app", version: "1.0.0", private: true }));
    await this.run("npm", "install", "--no-audit", "--no-fund", "--no-update-notifier", ...args);
  }

  /** Packs the checkout's present build. */
  async installFromPack() {
    await this.#copySource();
    cpSync(join(ROOT, "dist"), join(this.#source, "dist"), { recursive: true });
    // npm 10 runs `prepare` in spite of --ignore-scripts; with `true` as the shell, it does nothing.
    const { stdout } = await run(this.#source, "npm", "pack", "--json", "--ignore-scripts", "--script-shell=true");
    this.tarball = join(this.#source, JSON.parse(stdout)[0].filename);
    await this.#install("--offline", this.tarball);
  }

  /** npm clones the repository, installs its dev dependencies (from the cache that `npm ci` filled) and builds. */
  async installFromGit() {
    await this.#copySource();
    const settings = ["user.name=test", "user.email=test@localhost", "commit.gpgsign=false"].flatMap((it) => [
      "-c",
      it,
    ]);
    for (const command of [["init"], ["add", "--all"], ["commit", "--message=Snapshot"]]) {
      await run(this.#source, "git", ...settings, ...command);
    }
    await this.#install("--prefer-offline", `git+${pathToFileURL(this.#source)}`);
  }

  /** Gives the app packages of the checkout, as if it had installed them. */
  link(names) {
    for (const name of names) {
      const path = join(this.root, "node_modules", name);
      mkdirSync(dirname(path), { recursive: true });
      symlinkSync(join(ROOT, "node_modules", name), path, "junction");
    }
  }

  linkPeers() {
    this.link(Object.keys(MANIFEST.peerDependencies));
  }

  remove() {
    rmSync(this.#scratch, { recursive: true, force: true });
  }
}
