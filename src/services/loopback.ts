/** Tests whether an address is this machine's own. This one test keeps `local` mode local. */

/** Only names that need no name server count, since any other could resolve to anywhere. */
const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]{1,4}\])$/;

export function isLoopback(url: string | URL): boolean {
  return URL.canParse(url) && LOOPBACK_HOST.test(new URL(url).hostname);
}
