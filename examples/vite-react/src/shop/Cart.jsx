import { useActionState } from "async-context-polyfill/react";
import { api } from "./api.js";

const addItem = async (items, form) => [...items, await api(`cart/${form.get("id")}`, { method: "POST" })];

/** React queues a second action behind the first. With React's own hook, it would join the first one's trace. */
export default function Cart() {
  const [items, add, isPending] = useActionState(addItem, []);
  return (
    <section>
      {["tea", "milk"].map((id) => (
        <form key={id} action={add}>
          <input type="hidden" name="id" value={id} />
          <button>Add {id}</button>
        </form>
      ))}
      <p>Cart: {isPending ? "…" : items.join(", ") || "empty"}</p>
    </section>
  );
}
