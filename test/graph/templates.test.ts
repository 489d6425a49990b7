import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { syncGraph } from "../../src/graph/linking.ts";
import { parseFile } from "../../src/parse/parse.ts";
import type { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { edgesOf, indexOf, parsers } from "./support.ts";

afterAll(() => parsers.close());

/** The calls and uses that start in each line of a file, as `line: kind target, …`. Its own name is left out. */
function sites(index: WorkspaceIndex, path: string) {
  const lines = new Map<number, Set<string>>();
  for (const { kind, line, text } of edgesOf(index)) {
    const [from, , to] = text.split(" ");
    if (from.split(":")[0] !== path || (kind !== "call" && kind !== "uses")) continue;
    lines.set(line, (lines.get(line) ?? new Set()).add(`${kind} ${to.replace(`${path}:`, "")}`));
  }
  const rows = [...lines].sort(([a], [b]) => a - b).map(([line, found]) => `${line}: ${[...found].sort().join(", ")}`);
  return `\n${rows.join("\n")}\n`;
}

const indexed = (files: Files) => indexOf(temporaryFolder(files));

const MONEY = `export function euros(n) {}
export class Cart { total() {} items: Item[] = [] }
export class Item { label() {} }
export class Other { total() {} label() {} }
`;

const VUE_SETUP = `<script lang="ts">
export function shared() {}
</script>
<script setup lang="ts" generic="T extends Array<string>">
import DateBadge from "./Badge.vue"
import * as Form from "./form"
import { Cart, euros, type Item } from "./money"
defineProps<{ chosen: Item }>()
const cart = ref(new Cart()), size = 1, key = "a", colour = "red", dialog = ref(), header = 1
const vFocus = {}
function save() {}
function item() {}
</script>
<template>
  <DateBadge :n="euros(3)" @click="save" />
  <date-badge :size v-focus v-on:[key].stop="save(); shared()" />
  <header v-if="size<key">{{ size<key ? cart.total() : chosen.label() }}</header>
  <li v-for="(item, size) in cart.items" :key="size">{{ item.label() }}</li>
  {{ item() }}
  <Form.Field :a="item" v-slot="{ item, key: size = 1, ...save }">{{ item(size, save) }}</Form.Field>
  <component :is="size ? DateBadge : 'a'" :title="\`\${euros(1)}\`" v-bind="{ colour }" />
  <Title><FormInput /><card /><Item /><button /><Unknown /></Title>
  <DateBadge ref="dialog" @close="dialog.open()" />
  <!-- {{ save() }} --><p v-pre :a="save">{{ save() }}</p><p title="save()">save()</p>
</template>
<docs>{{ save() }}</docs>
<style>a { color: v-bind(colour); top: v-bind('size + 1') } /* v-bind(key) */</style>
`;

const SVELTE = `<script lang="ts">
  import Row from "./Row.svelte";
  import { Cart, euros, type Item } from "./money";
  import { count, fade, tooltip } from "./tools";
  let cart = $state(new Cart()), state = 1, active = true, value = "", row;
  function save() { return $count }
  function item() {}
  function load() {}
</script>
<Row {value} on:click={() => save() > 1} title="a {euros(1) + "}"} b" bind:this={row} />
<input bind:value class:active use:tooltip={state} transition:fade|local {...load()} {@attach item}>
{#each cart.items as Item[] as item, state (item.label() + state)}
  {@const save = euros(state)}{save}
{:else}{item()}{/each}
{#each cart.items as item}{item.label()}{/each}
{#if state<value}{$count}{:else if active}{@html /[}']/.test(row.reset())}{/if}
{#await load() then item}{item}{:catch save}{save}{/await}
{#snippet cell(item: string = euros(2))}{item}{/snippet}
<Row let:item let:other={{ save }}>{item}{save}</Row>
<svelte:component this={Row} onclick={save} />{#key state}{cart.total()}{/key}
<!-- {save()} --><style>a { item: save }</style>
`;

const ANGULAR = `<app-row #row [item]="first" (picked)="delete($event); this.save()" caption="{{ title | shout:size }}" />
<p *ngFor="let title of cart.items; trackBy: byId; let size = index">{{ title.label() }} {{ size }}</p>
<p *ngIf="cart$ | async as title; else size" [(ngModel)]="first">{{ title.total() }}</p>
@for (size of cart.items; track byId(size); let title = $index) { {{ size.label() + title }} } @empty { {{ size }} }
@if (size<title; as first) { {{ first }} } @else if (inherited()) { {{ first?.label() }} }
@let own = current(); {{ own.total() }} {{ row.reset() }} {{ service.total() }}
<ng-template let-title #size2>{{ title }}</ng-template><b appTip="a" [class.on]="{ a: size ? 1 : title | shout, b: 2 }"></b>
<button round></button><a round></a><button round plain></button><i *appRole="title; else: first"></i>
@switch (size) { @case (title) { {size, plural, =1 {one} other {{{ title }} more}} } } @defer (when save()) {}
<!-- {{ save() }} --><p ngNonBindable>{{ save() }}</p><p title="save()">save() me@if.example</p>
<input #field #model="ngModel" (blur)="field.total(); model.label()"><td *cell="let record">{{ record.byId }}</td>
`;

const ANGULAR_FILES = {
  "money.ts": MONEY,
  "page/page.html": ANGULAR,
  "page/page.ts": `import { Component, inject, input } from "@angular/core";
import { Cart, Item } from "../money";
class Base { inherited() {} }
@Component({ selector: "app-page", templateUrl: "./page.html" })
export class Page extends Base {
  title = ""; size = 1; first?: Item; cart$: Observable<Cart>; row = 1;
  current = input.required<Cart>();
  service = inject(Cart);
  constructor(public cart: Cart) {}
  save() {} delete() {} byId() {}
}
`,
  "parts.ts": `import { Component, Directive, Input, Pipe, output } from "@angular/core";
@Component({
  selector: "app-row",
  host: { "(click)": "reset()", "[class.on]": 'item === "a"', role: "reset" },
  template: \`
    <b appTip>{{ item | shout }}</b>\`,
})
export class Row {
  @Input() item; @Input("caption") set text(value) {}
  picked = output<string>();
  reset() {}
}
@Directive({ selector: "[appTip]" }) export class Tip { @Input() appTip }
@Directive({ selector: "button[round]:not([plain]), app-round" }) export class Round {}
@Directive({ selector: "[appRole]" }) export class Role { @Input() appRoleElse }
@Pipe({ name: "shout" }) export class Shout { transform() {} }
`,
  "parts.spec.ts": `import { Component } from "@angular/core";\n@Component({ selector: "app-row" }) class Stub {}`,
};

const ERB = `<%# locals: (order:) -%>
<% if order.visible?(current_user) # a comment %><%= price(order.total) %>
<% @lines.each do |price| -%>
  <%= price %> <%%= price(1) %> <%# price(1) %>
<% end %><% end %>
<%= render "form", total: total %><%= render partial: "shared/menu" %>
<%= render @lines %> price(1) <%== Order.latest %>
`;

describe("Vue", () => {
  test("<script setup>: expressions, directives, locals, components and styles", async () => {
    const index = await indexed({
      "money.ts": MONEY,
      "Page.vue": VUE_SETUP,
      "Badge.vue":
        "<script setup>\nfunction open() {}\ndefineProps<{ default: string }>()\ndefineExpose({ open })\n</script>",
      "Field.vue": "<script>export default defineComponent({})</script>",
      "form.ts": 'export { default as Field } from "./Field.vue"',
      "components/form/form-input.vue": "<template><input></template>",
      "components/Card.vue": "<template><b /></template>",
      "components/Button.vue": "<template><b /></template>",
      "components/Item.vue": "<template><b /></template>",
      "pages/card.vue": "<template><b /></template>",
    });
    expect(sites(index, "Page.vue")).toMatchInlineSnapshot(`
      "
      8: uses money.ts:Item
      9: call money.ts:Cart
      15: call Badge.vue, call money.ts:euros, uses save
      16: call Badge.vue, call save, call shared, call vFocus, uses key, uses size
      17: call money.ts:Cart.total, call money.ts:Item.label, uses cart, uses key, uses size
      18: call money.ts:Item.label, uses cart, uses money.ts:Cart.items
      19: call item
      20: call Field.vue, uses item
      21: call money.ts:euros, uses Badge.vue, uses colour, uses size
      22: call components/Card.vue?, call components/Item.vue?, call components/form/form-input.vue?
      23: call Badge.vue, call Badge.vue:open, uses dialog
      27: uses colour, uses size
      "
    `);
  });

  test("the Options API: one instance for the template and for this, with mixins and registered components", async () => {
    const index = await indexed({
      "money.ts": MONEY,
      "Dialog.vue": "<script>export default { methods: { show() {} } }</script>",
      "shop.js": 'export const useShop = defineStore("shop", () => { function buy() {} return { buy } })',
      "store.js": "const getters = { device: (state) => state.device }\nexport default { actions: { logIn() {} } }",
      "Lazy.vue": "<template><b /></template>",
      "Global.vue": "<template><b /></template>",
      "mixin.js": "export default {\n  created() { this.mixed() },\n  methods: { mixed() {} },\n}",
      "main.js": `import Global from "./Global.vue"
function pin() {}
createApp({ methods: { logOut() {} } }).component("app-thing", Global).directive("pin", pin)`,
      "Page.vue": `<template>
  <confirm-box ref="box" v-pin @yes="save" :a="mounted || isOpen" /><Later /><AppThing />
  {{ euros(total) }} {{ name }} {{ mixed() }} {{ hidden() }} {{ $root.logOut() }} {{ buy() }} {{ enter(device, side) }} {{ cart.total() }}
</template>
<script>
import ConfirmBox from "./Dialog.vue"
import mixin from "./mixin"
import { Cart, euros } from "./money"; import { useShop } from "./shop"
function hidden() {}
export default defineComponent({
  components: { ConfirmBox, Later: () => import("./Lazy.vue") },
  mixins: [mixin],
  props: ["logOut"],
  data() { const rules = { save: 1 }; return { mounted: false, isOpen: false, cart: new Cart() } },
  computed: { ...mapGetters(["device"]), ...mapState({ side: (all) => all.side }), total() { return this.logOut }, name: { get() { return this.total }, set(to) { this.save() } } },
  watch: { total() { this.save(this.total) }, isOpen() {}, cart: { handler: "mixed" } },
  mounted() { this.mounted = this.mixed() },
  methods: { ...mapActions(useShop, ["buy"]), ...mapActions({ enter: "user/logIn" }), euros, save() { this.$refs.box.show(this.total) } },
})
</script>`,
    });
    expect(sites(index, "Page.vue")).toMatchInlineSnapshot(`
      "
      2: call Dialog.vue, call Global.vue?, call Lazy.vue, call main.js:pin?, uses save
      3: call main.js:logOut?, call mixin.js:mixed, call money.ts:Cart.total, call money.ts:euros, call shop.js:useShop.buy?, call store.js:logIn?, uses get, uses set, uses side, uses store.js:getters.device?, uses total
      11: uses Dialog.vue, uses Lazy.vue
      14: call money.ts:Cart
      15: call save, uses total
      16: call save, uses mixin.js:mixed, uses total
      17: call mixin.js:mixed
      18: call Dialog.vue:show, uses money.ts:euros, uses shop.js:useShop, uses total
      "
    `);
    expect(sites(index, "mixin.js")).toBe("\n2: call mixed\n");
  });
});

test("Svelte: expressions, blocks, snippets, directives, stores and components", async () => {
  const index = await indexed({
    "money.ts": MONEY,
    "tools.ts": "export const count = writable(0)\nexport function fade() {}\nexport function tooltip() {}",
    "Row.svelte": "<script>export let value; let title; export function reset() {}</script>",
    "Page.svelte": SVELTE,
  });
  expect(sites(index, "Page.svelte")).toMatchInlineSnapshot(`
    "
    5: call money.ts:Cart
    6: uses tools.ts:count
    10: call Row.svelte, call money.ts:euros, call save, uses Row.svelte:value, uses row, uses value
    11: call load, call tools.ts:fade, call tools.ts:tooltip, uses active, uses item, uses state, uses value
    12: call money.ts:Item.label, uses cart, uses money.ts:Cart.items, uses money.ts:Item
    13: call money.ts:euros
    14: call item
    15: call money.ts:Item.label, uses cart, uses money.ts:Cart.items
    16: call Row.svelte:reset, uses active, uses row, uses state, uses tools.ts:count, uses value
    17: call load
    18: call money.ts:euros
    19: call Row.svelte
    20: call money.ts:Cart.total, uses Row.svelte, uses cart, uses save, uses state
    "
  `);
});

describe("Angular", () => {
  test("a template's names are its component's, and selectors, inputs and pipes lead to their classes", async () => {
    const index = await indexed(ANGULAR_FILES);
    expect(sites(index, "page/page.html")).toMatchInlineSnapshot(`
      "
      1: call page/page.ts:Page.delete, call page/page.ts:Page.save, call parts.ts:Row, call parts.ts:Shout.transform, uses page/page.ts:Page.first, uses page/page.ts:Page.size, uses page/page.ts:Page.title, uses parts.ts:Row.item, uses parts.ts:Row.picked, uses parts.ts:Row.text
      2: call money.ts:Item.label, uses money.ts:Cart.items, uses page/page.ts:Page, uses page/page.ts:Page.byId
      3: call money.ts:Cart.total, uses page/page.ts:Page.cart$, uses page/page.ts:Page.first, uses page/page.ts:Page.size
      4: call money.ts:Item.label, call page/page.ts:Page.byId, uses money.ts:Cart.items, uses page/page.ts:Page, uses page/page.ts:Page.size
      5: call money.ts:Item.label, call page/page.ts:Base.inherited, uses page/page.ts:Page.first, uses page/page.ts:Page.size, uses page/page.ts:Page.title
      6: call money.ts:Cart.total, call page/page.ts:Page.current, call parts.ts:Row.reset, uses page/page.ts:Page.service
      7: call parts.ts:Shout.transform, call parts.ts:Tip, uses page/page.ts:Page.size, uses page/page.ts:Page.title, uses parts.ts:Tip.appTip
      8: call parts.ts:Role, call parts.ts:Round?, uses page/page.ts:Page.first, uses page/page.ts:Page.title, uses parts.ts:Role.appRoleElse
      9: call page/page.ts:Page.save, uses page/page.ts:Page.size, uses page/page.ts:Page.title
      "
    `);
    expect(sites(index, "parts.ts")).toMatchInlineSnapshot(`
      "
      4: call Row.reset, uses Row.item
      6: call Shout.transform, call Tip, uses Row.item, uses Tip.appTip
      "
    `);
    expect(sites(index, "page/page.ts")).toContain("4: call page/page.html");
  });

  test("a template has edges only while a component names it, and then to each that does", async () => {
    const { "page/page.ts": component, ...rest } = ANGULAR_FILES;
    const root = temporaryFolder(rest);
    const index = await indexOf(root);
    const afterSync = async () => {
      await index.catchUp();
      await syncGraph(index);
      return sites(index, "page/page.html");
    };
    expect(await afterSync()).toBe("\n\n");
    writeFiles(root, { "page/page.ts": component, "twin.ts": component.replace("./page.html", "page/page.html") });
    expect(await afterSync()).toMatch(/call page\/page.ts:Page.save.*call twin.ts:Page.save/);
    rmSync(join(root, "page/page.ts"));
    expect(await afterSync()).toContain("call twin.ts:Page.save,");
  });

  test("of two classes with one selector, the imported one is meant", async () => {
    const card = 'import { Component } from "@angular/core";\n@Component({ selector: "x-card" }) export class Card {}';
    const page = (head: string) =>
      `import { Component } from "@angular/core"; ${head}\n@Component({ template: "<x-card />" }) class Page {}`;
    const index = await indexed({
      "a/card.ts": card,
      "b/card.ts": card,
      "a/imports.ts": page('import { Card } from "../b/card";'),
      "a/module.ts": page(""),
    });
    expect(sites(index, "a/imports.ts")).toBe("\n2: call b/card.ts:Card\n");
    expect(sites(index, "a/module.ts")).toBe("\n2: call a/card.ts:Card?\n");
  });
});

test("a page's handlers call its scripts, and nothing else in HTML is an edge", async () => {
  const index = await indexed({
    "money.ts": MONEY,
    "static/app.js": "function remove() {}",
    "near.js": "function undo() {}",
    "page.html": `<script src="{% static 'app.js' %}"></script><script src="near.js"></script>
<script>function save() {}</script>
<button onclick="save(); this.total()" title="save()">{{ save() }}</button>
<a href="javascript:undo()" ONCLICK="return remove()"></a>`,
    "jinja.html": "<app-row>{{ cart.total() }} {{ items[0].label() }}</app-row>",
  });
  expect(sites(index, "page.html")).toBe("\n3: call save\n4: call near.js:undo, call static/app.js:remove?\n");
  expect(sites(index, "jinja.html")).toBe("\n\n");
  for (const page of [
    "<p>{% if a %}{{ b.c() }}{% endif %}</p>",
    "<!doctype html><my-tag>{{ a }}</my-tag>",
    "<p>Text</p>",
  ])
    expect((await parseFile(page, "html")).references).toBeUndefined();
});

test("ERB: Ruby across tags, helpers, models and partials", async () => {
  const index = await indexed({
    "app/models/order.rb": "class Order\n  def self.latest; end\n  def visible?(user); end\n  def total; end\nend",
    "app/helpers/money_helper.rb": "module MoneyHelper\n  def price(n); end\n  def order; end\nend",
    "app/controllers/application_controller.rb": `class ApplicationController
  def current_user; end
  def menu = render(partial: "shared/menu")
end`,
    "app/views/orders/show.html.erb": ERB,
    "app/views/orders/_form.html.erb": "<form></form>",
    "app/views/users/_form.html.erb": "",
    "app/views/shared/_menu.html.erb": "<nav></nav>",
    "app/views/lines/_line.html.erb": "<li></li>",
    "page.ejs": "<%= price(1) %>",
  });
  expect(sites(index, "app/views/orders/show.html.erb")).toMatchInlineSnapshot(`
    "
    2: call app/controllers/application_controller.rb:ApplicationController.current_user?, call app/helpers/money_helper.rb:MoneyHelper.price?, call app/models/order.rb:Order.total?, call app/models/order.rb:Order.visible??
    6: call app/views/orders/_form.html.erb, call app/views/shared/_menu.html.erb
    7: call app/models/order.rb:Order.latest, call app/views/lines/_line.html.erb?, uses app/models/order.rb:Order
    "
  `);
  expect(sites(index, "app/controllers/application_controller.rb")).toBe("\n3: call app/views/shared/_menu.html.erb\n");
  expect(sites(index, "page.ejs")).toBe("\n\n");
});

describe("a malformed template", () => {
  const script = "<script setup>\nfunction save() {}\n</script>\n";
  const linesNaming = async (text: string, language: string, name: string) => {
    const { references } = await parseFile(text, language);
    return references!.references
      .filter(({ target }) => "name" in target && target.name.endsWith(name))
      .map(({ line }) => line);
  };

  test("loses only the broken expression", async () => {
    const vue = `${script}<template><a :b="f((" v-for="(a in" :c="'">{{ \` }}</i>\n{{ a + }}{{ save() }}`;
    expect(await linesNaming(vue, "vue", "save")).toEqual([5]);
    expect(await linesNaming(`${script}{/if}{f(]}{#each}{:else}\n{save()}`, "svelte", "save")).toEqual([5]);
    expect(await linesNaming('} <a *b="let" [c]="(">@if ( ] {{ a( }}\n{{ save() }}', "html", "save")).toEqual([2]);
  });

  test.each([
    ["vue", VUE_SETUP],
    ["svelte", SVELTE],
    ["html", ANGULAR],
    ["template", ERB],
  ])("in %s keeps the entities, and cites lines that exist", async (language, text) => {
    const start = text.lastIndexOf("</script>") + 1 && text.lastIndexOf("</script>") + "</script>".length;
    const definitions = async (source: string) =>
      (await parseFile(source, language, "a.erb")).entities.filter((each) => each.language === "typescript");
    const expected = await definitions(text);
    const damage = fc.tuple(
      fc.integer({ min: start, max: text.length }),
      fc.nat(30),
      fc.constantFrom(..."{}()<>\"'`;|@%", ""),
    );
    const holds = fc.asyncProperty(fc.array(damage, { maxLength: 4 }), async (edits) => {
      const damaged = edits.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), text);
      expect(await definitions(damaged)).toEqual(expected);
      const { entities, references } = await parseFile(damaged, language, "a.erb");
      for (const { line, from } of references?.references ?? []) {
        expect(damaged.split("\n")[line - 1]).toBeDefined();
        if (from) expect(entities).toContain(from);
      }
    });
    await fc.assert(holds, { seed: 1, numRuns: 40 });
  });

  test("that never closes anything is still read", async () => {
    const vue = `${script}<template>${'<a v-for="a in b">'.repeat(3000)}{{ save() }}${'<a b="'.repeat(20_001)}`;
    expect(await linesNaming(vue, "vue", "save")).toEqual([4]);
    expect(await linesNaming(`${script}{save()}${"{/*".repeat(50_000)}`, "svelte", "save")).toEqual([4]);
  });
});
