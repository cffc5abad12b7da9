// Writes the fixture of a new store version: npx tsx test/node/store/make-fixture.js
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { STORE_VERSION } from "../../../src/formats/stored/entity.ts";
import { saveToStore } from "../../../src/node/store/store.ts";
import { SAMPLE } from "./sample.js";

const path = fileURLToPath(new URL(`version-${STORE_VERSION}.db`, import.meta.url));
if (existsSync(path)) throw new Error("A fixture never changes: raise STORE_VERSION instead.");
await saveToStore([SAMPLE], path);
