import "async-context-polyfill";
// An app with screens gets this module by importing "react-native". Either way, Metro runs it before this file.
import "react-native/setup-env";
import { orderAs, user } from "./orders";

Promise.all([orderAs("ada"), orderAs("bob")]).then(
  (orders) => console.log(JSON.stringify({ orders, afterwards: user.get() })),
  (error) => console.error(error.stack),
);
