import { expect, test } from "vitest";
import { isLoopback } from "../../src/services/loopback.ts";

test.each([
  "http://localhost:8000",
  "https://LOCALHOST/path",
  "http://127.0.0.1:11434",
  "http://127.8.9.10",
  "http://127.1",
  "http://0.0.0.0:1",
  "http://[::1]:11434",
  "http://[::]",
  "http://[::ffff:127.0.0.1]",
])("%s is on this machine", (url) => {
  expect(isLoopback(url)).toBe(true);
});

test.each([
  "https://api.example.com",
  "http://192.0.2.7:11434",
  "http://localhost.example.com",
  "http://127.0.0.1.example.com",
  "http://localhost@example.com",
  "http://example.com/localhost",
  "http://[2001:db8::1]",
  "http://[::ffff:192.0.2.7]",
  "not an address",
])("%s is not on this machine", (url) => {
  expect(isLoopback(url)).toBe(false);
});
