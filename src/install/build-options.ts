/**
 * The options that an app's build decides. This module stays a file of its own in the package, and the build plugin
 * supplies another in its place. So the options hold whichever entry the app loads first.
 */

/** Whether a native `await` is followed. The plugin's option `tracker: false` turns that off. */
export const tracker: boolean = true;
