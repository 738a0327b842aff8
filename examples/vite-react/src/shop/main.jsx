// This one line makes React's renders and effects run in the context of the click that caused them.
import "async-context-polyfill/react";
import { reportRoutes } from "./errors.js";
import { tracer } from "./tracing.js";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { createBrowserRouter } from "react-router";
import { RouterProvider } from "react-router/dom";
import Product, { loadProduct } from "./Product.jsx";
import Shop from "./Shop.jsx";

const queries = new QueryClient({ defaultOptions: { queries: { staleTime: Infinity } } });

const router = createBrowserRouter([
  {
    path: "/",
    Component: Shop,
    HydrateFallback: () => "Loading…",
    children: [
      { index: true, element: <p>Choose a product.</p> },
      { path: "/products/:id", loader: loadProduct, Component: Product },
    ],
  },
]);
reportRoutes(router);

// No click causes this poll, so each of its requests is a trace of its own.
setInterval(() => queries.invalidateQueries({ queryKey: ["offer"] }), 5000);

tracer.startActiveSpan("page load", (span) => {
  createRoot(document.getElementById("root")).render(
    <StrictMode>
      <QueryClientProvider client={queries}>
        <RouterProvider router={router} />
      </QueryClientProvider>
    </StrictMode>,
  );
  span.end();
});
