import { useEffect, useState } from "react";
import { api } from "./api.js";

/** The state is set after an `await`, and an effect then sends the second request. */
export default function Delivery() {
  const [address, setAddress] = useState();
  const [day, setDay] = useState();

  useEffect(() => {
    if (address) api(`delivery/${address.town}`).then(setDay);
  }, [address]);

  return (
    <p>
      <button onClick={async () => setAddress(await api("address"))}>Check delivery</button>
      {day && `It arrives on ${day}.`}
    </p>
  );
}
