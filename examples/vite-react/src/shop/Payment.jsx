import * as Sentry from "@sentry/browser";
import { useState } from "react";
import { api } from "./api.js";

async function charge(method) {
  const { isAccepted } = await api(`charges/${method}`, { method: "POST" });
  if (!isAccepted) throw new Error(`The ${method} was declined`);
}

async function placeOrder(method) {
  await api(`orders/${method}`, { method: "POST" });
  await charge(method);
}

async function pay(method, setPaid) {
  Sentry.setTag("method", method);
  await placeOrder(method);
  setPaid(true);
}

/** The card is always declined, three awaits deep, and nothing catches the error. Sentry gets it with its own tag. */
export default function Payment() {
  const [isPaid, setPaid] = useState(false);
  return (
    <p>
      {["card", "voucher"].map((method) => (
        <button key={method} onClick={() => Sentry.withIsolationScope(() => pay(method, setPaid))}>
          Pay by {method}
        </button>
      ))}
      {isPaid && "Paid."}
    </p>
  );
}
