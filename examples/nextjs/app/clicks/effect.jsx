"use client";

import { useEffect } from "react";
import { report } from "./click.js";

export default function Effect({ step }) {
  useEffect(() => report(step), [step]);
  return <p>{step}</p>;
}
