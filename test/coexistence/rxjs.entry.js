import { expectReads, IDS, offer, OTHERS, own, sleep, URL_TO_FETCH } from "./harness.js";
import { assert } from "chai";
import {
  asapScheduler,
  concatMap,
  firstValueFrom,
  interval,
  map,
  observeOn,
  of,
  Subject,
  take,
  tap,
  toArray,
} from "rxjs";
import { ajax } from "rxjs/ajax";

offer({
  "a task's own timers, promises and requests keep its context down the pipe": () =>
    expectReads(own("interval promise ajax await"), async (read, id) => {
      const statuses = interval(id % 3).pipe(
        take(2),
        tap(() => read("interval")),
        concatMap(() => sleep()),
        tap(() => read("promise")),
        concatMap(() => ajax(URL_TO_FETCH)),
        tap(() => read("ajax")),
        map(({ status }) => status),
        toArray(),
      );
      assert.deepEqual(await firstValueFrom(statuses), [200, 200]);
      read("await");
    }),

  "limit: a shared Subject calls its subscribers in the context of next, unless they are wrapped"() {
    const subject = new Subject();
    return expectReads({ subscriber: OTHERS, ...own("wrapped await") }, async (read, id) => {
      subject.subscribe(() => read("subscriber"));
      subject.subscribe(AsyncContext.Snapshot.wrap(() => read("wrapped")));
      if (id == IDS.at(-1)) setTimeout(() => subject.next("value"));
      assert.equal(await firstValueFrom(subject), "value");
      read("await");
    });
  },

  "limit: asapScheduler runs a batch in the context of its first action": () =>
    expectReads({ action: OTHERS, ...own("await") }, async (read, id) => {
      assert.equal(
        await firstValueFrom(
          of(id).pipe(
            observeOn(asapScheduler),
            tap(() => read("action")),
          ),
        ),
        id,
      );
      read("await");
    }),
});
