"use client";

import { useActionState } from "async-context-polyfill/react";
import { useRouter } from "next/navigation";
import { startTransition, useState } from "react";
import { click, report } from "./click.js";
import Effect from "./effect.jsx";

const askServer = () => fetch("/api/node?user=ada");

function Button({ name, action }) {
  return <button onClick={() => click.run(name, action)}>{name}</button>;
}

export default function Clicks({ children }) {
  const router = useRouter();
  const [hasAnswer, setHasAnswer] = useState(false);
  const [isOpen, setOpen] = useState(false);
  const [, add] = useActionState(async (_, item) => {
    report(`action for ${item}`);
    await askServer();
  }, undefined);

  return (
    <main>
      <Button name="Open tea" action={() => router.push("/clicks/tea")} />
      <Button name="Ask" action={() => askServer().then(() => setHasAnswer(true))} />
      <Button name="Expand" action={() => startTransition(() => setOpen(true))} />
      <Button name="Add tea" action={() => startTransition(() => add("tea"))} />
      <Button name="Add milk" action={() => startTransition(() => add("milk"))} />
      {hasAnswer && <Effect step="effect after an answer" />}
      {isOpen && <Effect step="effect of a transition" />}
      {children}
      <ul id="reads" />
    </main>
  );
}
