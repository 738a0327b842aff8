import { provideHttpClient } from "@angular/common/http";
import { provideZoneChangeDetection } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { Shop } from "./shop";

// The example runs both ways: with zone.js under `--configuration=zone`, and otherwise without it.
const changeDetection = "Zone" in globalThis ? [provideZoneChangeDetection()] : [];

bootstrapApplication(Shop, { providers: [provideHttpClient(), ...changeDetection] }).catch(console.error);
