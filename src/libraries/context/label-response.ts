/** A fetched response with one of these has an empty body, which the constructor refuses. */
const BODILESS = [204, 205, 304];

/** The response with one more header. One that cannot take it without a loss comes back as it is. */
export function labelResponse(response: Response, header: string, id: string): Response {
  let labelled = response;
  // A response may be immutable, or shared between requests, so we label a copy. A subclass is labelled in place,
  // because a copy would lose its class.
  if (!(response instanceof Response) || response.constructor === Response) {
    try {
      // A protocol switch, a network error and an opaque response have a status below 200.
      if (response.status < 200 || response.bodyUsed) return response;
      labelled = new Response(BODILESS.includes(response.status) ? null : response.body, response);
    } catch {
      // Its status is over 599, or its body is locked.
      return response;
    }
    for (const key of ["url", "redirected", "type"] as const) {
      if (response.url) Object.defineProperty(labelled, key, { value: response[key] });
    }
  }
  labelled.headers.set(header, id);
  return labelled;
}
