import { useQuery } from "@tanstack/react-query";
import { useState, useTransition } from "react";
import { Link, Outlet } from "react-router";
import { query } from "./api.js";
import Cart from "./Cart.jsx";
import Delivery from "./Delivery.jsx";
import Payment from "./Payment.jsx";

/** A transition changes the shelf, and the query for the new shelf starts in an effect of that transition. */
function Shelves() {
  const [shelf, setShelf] = useState("drinks");
  const [, startTransition] = useTransition();
  const { data: products } = useQuery(query("shelves", shelf));
  return (
    <section>
      <button onClick={() => startTransition(() => setShelf("drinks"))}>Drinks</button>
      <button onClick={() => startTransition(() => setShelf("bakery"))}>Bakery</button>
      <nav>
        {products?.map((id) => (
          <Link key={id} to={`/products/${id}`}>
            {id}
          </Link>
        )) ?? "Loading…"}
      </nav>
    </section>
  );
}

export default function Shop() {
  const { data: offer } = useQuery(query("offer"));
  return (
    <main>
      <h1>Shop</h1>
      <p>Today's offer: {offer ?? "…"}</p>
      <Cart />
      <Payment />
      <Delivery />
      <Shelves />
      <Outlet />
      <a href="/orders.html">Another example: two orders at once</a>
    </main>
  );
}
