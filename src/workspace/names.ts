/** Excludes files and folders by their names alone, wherever they lie. */

import { baseName, extensionOf, parentOf } from "../util/paths.ts";
import { REPOSITORY_FOLDERS } from "./project-types.ts";
import { REASON } from "./skip.ts";

const SECRET_FOLDERS = new Set([".ssh", ".aws", ".gnupg", ".kube", ".secrets"]);
const KEY_EXTENSIONS = new Set("pem key p8 p12 pfx ppk snk jks keystore keytab kdbx ovpn tfstate".split(" "));
const SETTINGS_EXTENSIONS = new Set(["env", "tfvars"]);
/** It is anchored as a whole, which makes it several times faster on the names that it does not match. */
const SECRET_NAME = new RegExp(
  `^(?:${[
    String.raw`\.env(?:rc)?(?:[._~-].*)?|\.flaskenv|\.dev\.vars|\.secrets?`,
    String.raw`id_(?:rsa|dsa|ecdsa|ed25519)(?:[_-][\w-]*)?`,
    String.raw`[._]netrc|\.(?:npmrc|pypirc|pgpass|my\.cnf|htpasswd|git-credentials|dockercfg|s3cfg|boto|vault-token)`,
    String.raw`credentials|kubeconfig|\.?(?:credentials|secrets?)(?:\.\w+)?\.(?:json|ya?ml|toml|ini|xml|txt|csv|properties)`,
    String.raw`(?:client_secret|service[_-]?account).*\.json`,
    String.raw`[^.]*(?:\.env\.(?:local|bak|old)|\.tfstate\.backup|(?:\.auto)?\.tfvars\.json)`,
  ].join("|")})$`,
  "i",
);
/** `.env.example` documents a project's settings. Its values are masked like any others. */
const TEMPLATE = /[._-](?:example|sample|template|dist)(?:$|\.)|^(?:example|sample|template)\./i;

const FOLDERS = reasonsByName({
  [REASON.dependencies]: `node_modules bower_components jspm_packages .pnpm-store .yarn .venv site-packages
    __pypackages__ .eggs .tox .nox .bundle .terraform elm-stuff`,
  [REASON.buildOutput]: `.next .nuxt .output .svelte-kit .docusaurus .vercel .serverless .aws-sam storybook-static
    htmlcov DerivedData dist-newstyle .stack-work zig-out CMakeFiles`,
  [REASON.cache]: `__pycache__ .mypy_cache .pytest_cache .ruff_cache .hypothesis .ipynb_checkpoints .cache .turbo .nx
    .angular .parcel-cache .sass-cache .nyc_output .expo .gradle .dart_tool .zig-cache zig-cache .elixir_ls .bloop
    .metals .direnv`,
  [REASON.editor]: ".idea .vs .history __MACOSX xcuserdata",
});
const FOLDER_EXTENSIONS = reasonsByName({
  [REASON.buildOutput]: "egg-info dist-info dsym",
  [REASON.dependencies]: "xcframework",
  [REASON.editor]: "xcodeproj xcworkspace",
  [REASON.binary]: "xcassets",
});

const FILES = reasonsByName({
  [REASON.lockFile]: `package-lock.json npm-shrinkwrap.json pnpm-lock.yaml packages.lock.json go.sum go.work.sum
    Package.resolved .terraform.lock.hcl pylock.toml cabal.project.freeze`,
  [REASON.dependencies]: ".pnp.cjs .pnp.loader.mjs",
  [REASON.cache]: ".eslintcache .coverage",
  [REASON.editor]: ".DS_Store Thumbs.db desktop.ini",
});
const FILE_EXTENSIONS = reasonsByName({
  [REASON.lockFile]: "lock lockb lockfile",
  [REASON.log]: "log",
  [REASON.cache]: "tsbuildinfo",
  [REASON.editor]: "swp swo swx",
  [REASON.binary]: `png jpg jpeg gif bmp ico icns webp avif heic tif tiff psd ai svg eps mp3 mp4 m4a wav ogg flac aac avi
    mov mkv webm ttf otf woff woff2 eot pdf doc docx xls xlsx ppt pptx odt ods odp epub zip gz tgz bz2 xz zst 7z rar tar
    jar war aar apk ipa whl egg gem nupkg deb rpm dmg iso exe dll so dylib a o lib pdb syso rlib class dex pyc pyo pyd
    beam wasm mo node bin db sqlite sqlite3 db-wal db-shm parquet avro npy npz pkl pickle h5 onnx pt safetensors gguf der`,
});
const MINIFIED = /[.-]min\.(?:[cm]?js|css)$/i;
const SOURCE_MAP = /\.(?:[cm]?[jt]s|css)\.map$/i;
const EDITOR_TEMPORARY_FILE = /^\.[#_]|^#.*#$/;
/** A line break in a name could forge a citation, and U+FFFD stands for bytes that cannot be named again. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\ufffd]/u;

/** Returns a reason to skip the path that no ignore file can overrule, or undefined if there is none. */
export function forbiddenReason(path: string, name: string, isFolder: boolean): string | undefined {
  // `.SSH` is `.ssh` where the file system ignores case.
  const folded = name.toLowerCase();
  if (REPOSITORY_FOLDERS.has(folded)) return REASON.versionControl;
  if (UNPRINTABLE.test(name)) return REASON.unprintableName;
  if (isFolder) return SECRET_FOLDERS.has(folded) ? REASON.secret : undefined;
  const extension = extensionOf(name);
  if (KEY_EXTENSIONS.has(extension)) return REASON.secret;
  if (folded === "config.json" && baseName(parentOf(path)).toLowerCase() === ".docker") return REASON.secret;
  const holdsSecrets = SETTINGS_EXTENSIONS.has(extension) || SECRET_NAME.test(name);
  return holdsSecrets && !TEMPLATE.test(name) ? REASON.secret : undefined;
}

export function reasonByFolderName(name: string): string | undefined {
  return FOLDERS.get(name) ?? FOLDER_EXTENSIONS.get(extensionOf(name));
}

export function reasonByFileName(name: string): string | undefined {
  const listed = FILES.get(name) ?? FILE_EXTENSIONS.get(extensionOf(name));
  if (listed !== undefined) return listed;
  if (MINIFIED.test(name)) return REASON.minified;
  if (SOURCE_MAP.test(name)) return REASON.sourceMap;
  return name.endsWith("~") || EDITOR_TEMPORARY_FILE.test(name) ? REASON.editor : undefined;
}

function reasonsByName(wordsByReason: Record<string, string>): Map<string, string> {
  const entries = Object.entries(wordsByReason);
  return new Map(entries.flatMap(([reason, words]) => words.split(/\s+/).map((word) => [word, reason] as const)));
}
