// Next.js runs this file in the browser before the app's own code.
// This entry installs the polyfill, and makes React's renders and effects follow the update that caused them.
import "async-context-polyfill/react";
