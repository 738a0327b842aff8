import { useState } from "react";
import { runOrders } from "./orders.js";

export default function App() {
  const [payment, setPayment] = useState();
  const [reads, setReads] = useState();

  async function order() {
    const payment = Promise.withResolvers();
    setPayment(payment);
    setReads(undefined);
    setReads(await runOrders(["ada", "bob"], payment.promise));
    setPayment(undefined);
  }

  return (
    <main>
      <h1>Two orders at once</h1>
      {payment ? <button onClick={payment.resolve}>Pay</button> : <button onClick={order}>Order</button>}
      {reads && <pre>{JSON.stringify(reads, null, 2)}</pre>}
    </main>
  );
}
