import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import { maskSecrets } from "../../src/secrets/mask.ts";

const RANDOM = createHash("sha512").update("fake").digest("base64").replace(/\W/g, "");
const PASSWORD = ["hunter", "2x9"].join("");
const MASKED = [
  ...["gh" + "p_", "sk" + "-", "sk" + "_live_", "xox" + "b-", "AI" + "za", "glp" + "at-"].map((prefix) => [
    "use(§)",
    prefix + RANDOM.slice(0, 36),
  ]),
  ["id = §", `AK${"IA"}${RANDOM.slice(0, 16).toUpperCase()}`],
  ["// §", ["eyJ", ".eyJ", "."].map((start) => start + RANDOM.slice(0, 20)).join("")],
  ["Authorization: Bearer §", RANDOM],
  ['token = "§"', RANDOM],
  ["aws_secret_access_key = §", RANDOM.slice(0, 40)],
  ['const dbPassword: string = "§";', "letmein"],
  ['password = "§"', "correct horse battery staple"],
  ...[
    "postgres://app:§@db/shop",
    JSON.stringify('password = "§"\n'),
    JSON.stringify('{"api_key": "§"}'),
    JSON.stringify('getenv("DB_PASSWORD", "§")'),
    '{"client_secret": "§"}',
    "'password' => '§',",
    'password := "§"',
    'config["api_key"] = "§"',
    'os.getenv("DB_PASSWORD", "§")',
    'process.env.DB_PASSWORD || "§"',
    'user.setPassword("§")',
    '#define WIFI_PASSWORD "§"',
    "export DB_PASSWORD=§",
    "ENV API_KEY=§",
    "Server=db;Password=§;",
    "<password>§</password>",
    '<add key="Password" value="§"/>',
    "mysql --password=§",
    "The admin password is §",
    "- name: DB_PASSWORD\n  value: §",
    'SECRET_KEY = (\n    "§"\n)',
    "CREATE USER app WITH PASSWORD '§';",
  ].map((template) => [template, PASSWORD]),
] as [string, string][];

it.each(MASKED)("masks %j", (template, secret) => {
  expect(maskSecrets(template.replace("§", secret))).toBe(template.replace("§", "[masked]"));
});

it.each([
  "password = request.form['password']",
  "password = getpass()",
  "login(user, password=password2)",
  "password: string;",
  'password_label = "Enter your password"',
  'api_key = "your-api-key-here"',
  'api_key = "<API_KEY>"',
  `password: "$\{DB_PASSWORD}"`,
  'SECRET_KEY = os.environ["SECRET_KEY"]',
  'token = "IDENTIFIER"',
  'private_key = "./certs/server.pem"',
  'class="sk-fading-circle-container"',
  "postgres://user:password@localhost/shop",
  `commit = "${createHash("sha1").update("fake").digest("hex")}"`,
  `if (text.startsWith("-----BEGIN ${"PRIVATE"} KEY-----")) return parse(text);`,
])("leaves %j", (text) => {
  expect(maskSecrets(text)).toBe(text);
});

it("takes a bare word for a value in settings, and for a variable in code", () => {
  expect(maskSecrets("password: letmein", "settings")).toBe("password: [masked]");
  expect(maskSecrets("password: letmein", "code")).toBe("password: letmein");
  expect(maskSecrets("Set:\n  password: letmein\nAbout the password: nothing", "prose")).toBe(
    "Set:\n  password: [masked]\nAbout the password: nothing",
  );
});

it("masks a private key and keeps the code around it", () => {
  const code = (line: string) =>
    `key = "-----BEGIN RSA ${"PRIVATE"} KEY-----\\n" +\n  "${line}\\n" +\n  "${line}\\n" +\n  "-----END"`;
  expect(maskSecrets(code(RANDOM))).toBe(code("[masked]"));
});

it("keeps the line count, and masks nothing twice", () => {
  const piece = fc.constantFrom(
    ...MASKED.map(([template, secret]) => template.replace("§", secret)),
    '"',
    "password =",
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const text = pieces.join("\n");
    const masked = maskSecrets(text);
    expect(masked.split("\n")).toHaveLength(text.split("\n").length);
    expect(maskSecrets(masked)).toBe(masked);
  });
  fc.assert(property);
});
