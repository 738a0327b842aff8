import Effect from "../effect.jsx";

export default async function Item({ params }) {
  const { item } = await params;
  return <Effect step={`effect of the page ${item}`} />;
}
