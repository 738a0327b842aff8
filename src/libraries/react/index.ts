/**
 * Runs React's renders and effects in the context of the update that caused them. docs/react.md has the rules.
 *
 * Binding each scheduler callback to the code that scheduled it would not be enough. React schedules all waiting work
 * anew after each commit, so a transition of one click would take the context of the click that interrupted it. This
 * entry therefore notes the cause of each update on the React root, and looks it up when the work runs.
 */
import { learnVariables } from "./causes.js";
import { followRoot } from "./follow-root.js";
import { watchForRoots } from "./roots.js";

export { useActionState } from "./use-action-state.js";

// A server has no roots to follow.
if (typeof document == "object" && learnVariables()) watchForRoots(followRoot);
