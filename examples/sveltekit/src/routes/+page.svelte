<script>
  import { onMount, tick } from "svelte";
  import { readLater, user } from "../user.js";

  let { data } = $props();
  let isReady = $state(false);
  let reads = $state();
  onMount(() => (isReady = true));

  async function order() {
    await fetch("/api");
    await tick();
    return readLater();
  }

  async function orderTwice() {
    reads = await Promise.all(["ada", "bob"].map((name) => user.run(name, order)));
  }
</script>

<p>Loaded for {data.loadedFor}, and rendered for {user.get()}.</p>
<button disabled={!isReady} onclick={orderTwice}>Order</button>
{#if reads}<output>{reads.join()}</output>{/if}
