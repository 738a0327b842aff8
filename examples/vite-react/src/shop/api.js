export async function api(path, options) {
  const response = await fetch(`/api/${path}`, options);
  if (!response.ok) throw new Error(`/api/${path} answered ${response.status}`);
  return response.json();
}

/** The options of a TanStack query for one path. */
export const query = (...path) => ({ queryKey: path, queryFn: () => api(path.join("/")) });
