import { useActionState } from "async-context-polyfill/react";
import { useActionState as original } from "react";

export const ours: typeof original = useActionState;
export const theirs: typeof useActionState = original;

const [total, add] = useActionState(async (sum: number, amount: number) => sum + amount, 0);
add(total);
// @ts-expect-error The payload is a number.
add("1");
