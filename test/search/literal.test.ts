import { expect, test } from "vitest";
import { cited, project } from "../support/server.ts";

/** Lists the matched lines' citations. */
const matched = (answer: string) => [...answer.matchAll(/^ {2}#(\S+:\d+) /gm)].map(([, place]) => place);

const COMMON_WORDS = Object.fromEntries(
  Array.from({ length: 80 }, (_, at) => [
    `src/plans/plan_${at}.py`,
    `def add_plan_${at}(plan):\n    """A plan to add."""\n    add(to, plan)\n`,
  ]),
);

const APP = {
  ...COMMON_WORDS,
  "web/Menu.tsx": "export function Menu() {\n  return (\n    <button>\n      Add to Plan\n    </button>\n  );\n}\n",
  "web/Note.tsx":
    "export const Note = () => (\n  <p>\n    You don&apos;t have <b>any</b> saved\n    recipes yet\n  </p>\n);\n",
  "web/Menu.test.tsx": 'test("menu", () => {\n  click("Add to Plan");\n});\n',
  "docs/menu.md": "# Menu\n\nPress **Add to Plan**.\n",
  "src/db.js": "export function connect() {\n  const pool = 4;\n  return open(process.env.MYSQL_URL, pool);\n}\n",
  "src/limits.js": "export const MAX_TRIES = 3;\nexport function again(n) {\n  return n < MAX_TRIES;\n}\n",
  "src/feed.go":
    'package src\n\nfunc Load(id int) error {\n\treturn fmt.Errorf("feed %d has no entries since %s", id, day)\n}\n',
  "src/store.go": 'package src\n\nfunc Get() error {\n\treturn fmt.Errorf("store: row is locked: %v", err)\n}\n',
  "src/order.py": 'def ship(order):\n    raise Late(f"Order {order.id} cannot ship to {order.country}")\n',
  "src/Quota.java":
    'class Quota {\n  void check() {\n    fail("Disk " + name + " is over " +\n      "its quota");\n  }\n}\n',
  "src/greet.rb": 'def greet\n  puts "保存に失敗しました"\n  puts "Не удалось сохранить файл"\nend\n',
  "src/cache.py":
    'def evict_entries(cache):\n    """Evicts the least recently used entries."""\n\ndef log():\n    print("the cache")\n',
  "src/keys.py": 'def login():\n    connect(host="db.internal.lan", password="hunter2hunter2")\n',
  "src/count.c": 'const char *say() {\n  return "%d unread posts";\n}\n',
  "db/seed.sql": "-- nobody may drop this table ever\nINSERT INTO t VALUES (1);\n",
  "web/long.html": `<p>${"lorem ipsum ".repeat(40)}<a>Cancel my membership</a></p>\n`,
};

test("text and identifiers are found word for word, and their line is shown", async () => {
  const app = project(APP);
  await app.run("scan");
  const server = await app.serve();
  const cases = {
    'where does "Add to Plan" come from': "web/Menu.tsx:4",
    "Add to Plan": "web/Menu.tsx:4",
    "nothing happens on my phone after tapping Add to Plan twice": "web/Menu.tsx:4",
    "You don't have any saved recipes yet": "web/Note.tsx:3",
    "where is MYSQL_URL read": "src/db.js:3",
    MYSQL_URL: "src/db.js:3",
    "where is MAX_TRIES used": "src/limits.js:3",
    "feed 42 has no entries since Monday": "src/feed.go:4",
    "2026-01-02 ERROR sync: store: row is locked: deadline exceeded": "src/store.go:4",
    "Order A-1042 cannot ship to New Zealand": "src/order.py:2",
    'Disk "backup" is over its quota': "src/Quota.java:3",
    保存に失敗しました: "src/greet.rb:2",
    "откуда берётся Не удалось сохранить файл": "src/greet.rb:3",
    "12 unread posts": "src/count.c:2",
    "nobody may drop this table ever": "db/seed.sql:1",
    'Traceback:\n  File "/srv/app/src/order.py", line 2, in ship': "src/order.py:2",
  };
  for (const [question, place] of Object.entries(cases)) {
    const answer = await server.ask(question);
    expect.soft([question, matched(answer)[0]]).toEqual([question, place]);
    expect(answer).not.toContain("Weak");
  }

  const answer = await server.ask('"Add to Plan"');
  expect(answer).toMatch(/^`Menu` #web\/Menu\.tsx:1 \(\d\.\d\d\)\n {2}#web\/Menu\.tsx:4 Add to Plan\n/);
  expect(matched(answer)).toEqual(["web/Menu.tsx:4", "web/Menu.test.tsx:2", "docs/menu.md:3"]);
  expect(cited(answer).length).toBeLessThanOrEqual(5);
  expect(matched(await server.ask("Add to Plan", { path: "docs" }))).toEqual(["docs/menu.md:3"]);
  expect(await server.ask("Cancel my membership")).toMatch(/:1 ….*<a>Cancel my membership/);

  const prose = await server.ask("how are entries evicted from the cache");
  expect([cited(prose)[0], matched(prose)]).toEqual(["evict_entries src/cache.py:1", []]);

  expect(await server.ask("db.internal.lan")).toContain('connect(host="db.internal.lan", password="[masked]")');
  expect(matched(await server.ask('"password hunter2hunter2"'))).toEqual([]);
  expect(matched(await server.ask("hunter2hunter2"))).toEqual([]);
  expect(await server.ask("Add to Plan", { path: "lib/**" })).toContain('No indexed file matches the path "lib/**"');
});

const json = (value: unknown) => JSON.stringify(value, null, 2);
const FILLER = Object.fromEntries(Array.from({ length: 3000 }, (_, at) => [`k${at}`, "some filler ".repeat(8)]));

const TRANSLATED = {
  "web/lang/en-US.json": json({
    recipe: { menu: { actions: { add: "Add to Plan" } } },
    cart: { title: "Your basket", items_one: "One loose item" },
    status: { late: "Running behind" },
  }),
  "web/lang/de-DE.json": json({ recipe: { menu: { actions: { add: "Zum Menü hinzufügen" } } } }).replaceAll(
    "ü",
    "\\u00fc",
  ),
  "web/lang/en-GB.json": json({ recipe: { menu: { actions: { add: "Add to Plan" } } } }),
  "web/Menu.vue": "<template>\n  <a>{{ $t('recipe.menu.actions.add') }}</a>\n</template>\n",
  "web/cart.tsx":
    'export function Cart() {\n  const t = useTranslations("cart");\n  return t("title");\n}\nexport const n = () => t("cart.items", { count });\n',
  "web/other.tsx": 'export function Other() {\n  const t = useTranslations("other");\n  return t("title");\n}\n',
  "web/status.ts": "export const label = (s: string) => t('status.' + s);\n",
  "big/locales/en/admin.json": json({ ...FILLER, purge: "Purge everything now" }),
  "big/admin.js": 'export const purge = () => t("admin:purge");\n',
  "config/locales/en.yml":
    "en:\n  users:\n    show:\n      hello: Welcome back, %{name}!\n    create:\n      done: |\n        Note: your account\n        is ready to use\n",
  "app/views/users/show.html.erb": "<h1><%= t('.hello') %></h1>\n",
  "app/views/posts/show.html.erb": "<h1><%= t('.hello') %></h1>\n",
  "app/controllers/users_controller.rb":
    'class UsersController\n  def update\n    t(".done")\n  end\n  def create\n    t(".done")\n  end\nend\n',
  "res/messages.properties": "# Owners\nfindOwners=Find Owners\n",
  "res/owners.html": '<h2 th:text="#{findOwners}">x</h2>\n',
  "locale/fr/LC_MESSAGES/django.po": 'msgid ""\n"Reset your "\n"pass phrase"\nmsgstr "Changez de phrase secrète"\n',
  "py/views.py": 'def reset():\n    return _("Reset your pass phrase")\n',
  "cs/Strings.resx": '<root>\n  <data name="DiskFull">\n    <value>The disk is full</value>\n  </data>\n</root>\n',
  "cs/Disk.cs": "class Disk {\n  string Why() => Strings.DiskFull;\n}\n",
  "lang/en/auth.php": "<?php\nreturn [\n  'login' => [\n    'failed' => 'Wrong details for :name given',\n  ],\n];\n",
  "php/Login.php": "<?php\nfunction login() {\n  return __('auth.login.failed');\n}\n",
  "ios/en.lproj/Localizable.strings": '/* A tab */\n"tab.home" = "Back to start";\n',
  "ios/Tab.swift": 'func tab() {\n  NSLocalizedString("tab.home", comment: "")\n}\n',
  "translations/messages.es.xlf":
    '<xliff>\n<trans-unit id="a1b2">\n<source>Leave a review</source>\n<target>Deja una reseña</target>\n</trans-unit>\n</xliff>\n',
  "templates/review.twig": "{{ 'Leave a review'|trans }}\n",
  "lib/l10n/app_en.arb": json({ signOut: "Sign me out" }),
  "lib/out.dart": "String out(context) {\n  return AppLocalizations.of(context)!.signOut;\n}\n",
  "res/values/strings.xml": '<resources>\n  <string name="retry">Can\\\'t connect right now</string>\n</resources>\n',
  "kt/Retry.kt": 'fun retry() {\n  log("retry")\n  show(R.string.retry)\n}\n',
};

test("translated text leads to its key and to the code that uses it", async () => {
  const app = project(TRANSLATED);
  await app.run("scan");
  const server = await app.serve();
  const cases = [
    ["Add to Plan", "recipe.menu.actions.add", "web/Menu.vue:2"],
    ["Zum Menü hinzufügen", "recipe.menu.actions.add", "web/Menu.vue:2"],
    ["recipe.menu.actions.add", "recipe.menu.actions.add", "web/Menu.vue:2"],
    ["Your basket", "cart.title", "web/cart.tsx:3"],
    ["One loose item", "cart.items", "web/cart.tsx:5"],
    ["Running behind", "status.late", "web/status.ts:1"],
    ["Purge everything now", "purge", "big/admin.js:1"],
    ["Welcome back, Ada!", "users.show.hello", "app/views/users/show.html.erb:1"],
    ["your account is ready to use", "users.create.done", "app/controllers/users_controller.rb:6"],
    ["Find Owners", "findOwners", "res/owners.html:1"],
    ["Changez de phrase secrète", "Reset your pass phrase", "py/views.py:2"],
    ["The disk is full", "DiskFull", "cs/Disk.cs:2"],
    ["Wrong details for Ada given", "login.failed", "php/Login.php:3"],
    ["Back to start", "tab.home", "ios/Tab.swift:2"],
    ["Deja una reseña", "a1b2", "templates/review.twig:1"],
    ["Sign me out", "signOut", "lib/out.dart:2"],
    ["Can't connect right now", "retry", "kt/Retry.kt:3"],
  ] as const;
  for (const [question, key, use] of cases) {
    const answer = await server.ask(question);
    expect.soft([question, /^`(.+?)`/.exec(answer)?.[1], matched(answer).slice(1)]).toEqual([question, key, [use]]);
  }
  const answer = await server.ask("Add to Plan");
  expect(answer).toContain('  #web/lang/en-US.json:5 "add": "Add to Plan"\n  (2 other locales: en-GB, de-DE)\n');
  expect(answer).not.toContain("en-GB.json");
});
