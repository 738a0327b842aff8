import { HttpClient } from "@angular/common/http";
import { Component, inject, NgZone, signal } from "@angular/core";
import { firstValueFrom, map, timer } from "rxjs";

const user = new AsyncContext.Variable({ defaultValue: "nobody" });

@Component({
  selector: "app-shop",
  template: `
    <button (click)="orderTwice()">Order</button>
    @if (reads()) {
      <output>{{ reads() }}</output>
    }
  `,
})
export class Shop {
  private readonly http = inject(HttpClient);
  protected readonly reads = signal("");

  protected async orderTwice() {
    const orders = await Promise.all(["ada", "bob"].map((name) => user.run(name, () => this.order())));
    this.reads.set(JSON.stringify(orders));
  }

  /** Gives what each step read. */
  private async order() {
    const inTimer = await firstValueFrom(timer(Math.random() * 20).pipe(map(() => user.get())));
    const inResponse = await firstValueFrom(this.http.get("/", { responseType: "text" }).pipe(map(() => user.get())));
    await null;
    return {
      inTimer,
      inResponse,
      afterAwait: user.get(),
      inAngularZone: "Zone" in globalThis && NgZone.isInAngularZone(),
    };
  }
}
