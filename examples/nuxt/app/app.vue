<script setup>
import { readLater, user } from "#shared/user.js";

const name = useRequestURL().searchParams.get("user") ?? "guest";
const { data: loadedFor } = await useAsyncData("user", () => user.run(name, readLater));

const isReady = ref(false);
const reads = ref();
onMounted(() => (isReady.value = true));

async function order() {
  await $fetch("/api/user?user=shop");
  await nextTick();
  return readLater();
}

async function orderTwice() {
  reads.value = await Promise.all(["ada", "bob"].map((name) => user.run(name, order)));
}
</script>

<template>
  <p>Loaded for {{ loadedFor }}.</p>
  <button :disabled="!isReady" @click="orderTwice">Order</button>
  <output v-if="reads">{{ reads.join() }}</output>
</template>
