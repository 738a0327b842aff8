import { useQuery, useSuspenseQuery } from "@tanstack/react-query";
import { Suspense } from "react";
import { useLoaderData } from "react-router";
import { api, query } from "./api.js";

export const loadProduct = ({ params }) => api(`products/${params.id}`);

/** The second query starts only in the retry that follows the first. */
function Stock({ id }) {
  const { data: depot } = useSuspenseQuery(query("depots", id));
  const { data: count } = useSuspenseQuery(query("stock", id, depot));
  return `${count} in stock.`;
}

/** The second query waits for the first, and starts in an effect. */
function Rating({ id }) {
  const { data: review } = useQuery(query("reviews", id));
  const { data: stars } = useQuery({ ...query("ratings", id, review), enabled: !!review });
  return stars ? `${stars} stars.` : "Loading the rating…";
}

/** The page that a link opens. The router renders it in a transition, once the loader has answered. */
export default function Product() {
  const { id, price } = useLoaderData();
  return (
    <article key={id}>
      <h2>
        {id}, {price}
      </h2>
      <p>
        <Suspense fallback="Loading the stock…">
          <Stock id={id} />
        </Suspense>
      </p>
      <p>
        <Rating id={id} />
      </p>
    </article>
  );
}
