import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { codeGraph } from "../../src/graph/graph.ts";
import { syncGraph } from "../../src/graph/linking.ts";
import { handlersOf } from "../../src/graph/routes/handlers.ts";
import { entityAt } from "../../src/index/entity-table.ts";
import { listRoutes } from "../../src/index/route-table.ts";
import { bestRoutes, normalisePath } from "../../src/parse/frameworks/routes/path.ts";
import type { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { project } from "../support/server.ts";
import { indexOf, parsers } from "./support.ts";

afterAll(() => parsers.close());

/** Each route with its handler. */
async function list(index: WorkspaceIndex) {
  await syncGraph(index);
  const lines = index.read((view) =>
    listRoutes(view).map(({ method, path, key }) => {
      const handlers = handlersOf(codeGraph(view), key).map(
        (each) => entityAt(view.database, each)?.qualifiedName ?? "its file",
      );
      return [`${method} ${path}`, ...handlers].join(" → ");
    }),
  );
  return `\n${lines.join("\n")}\n`;
}

async function routesOf(files: Files) {
  return list(await indexOf(temporaryFolder(files)));
}

describe("whole paths and handlers", () => {
  test("Express, Fastify, Hono and Koa", async () => {
    const files = {
      "app.js": `const express = require("express");
const { API } = require("./paths");
const admin = require("./admin");
const app = express();
app.get("env");
app.use(express.json());
app.use(API, require("./api"));
app.use("/admin", guard, admin.router);
require("./legacy")(app);
`,
      "paths.js": 'const API = "/api/v2";\nmodule.exports = { API };\n',
      "api.js": `const router = require("express").Router();
const lots = require("./lots");
for (const { path, route } of [{ path: "/lots", route: lots }]) router.use(path, route);
module.exports = router;
`,
      "lots.js": `const { Router } = require("express");
const router = Router();
function show() {}
function save() {}
router.route("/:id(\\\\d+)")
  .get(auth(), show)
  .put(wrap(save));
router.delete(["/a", "/b/*"], (req, res) => {});
module.exports = router;
`,
      "admin.js":
        'const router = require("express").Router();\nrouter.post("/bans/:name?", () => {});\nexports.router = router;\n',
      "legacy.js": 'module.exports = function (app) { app.get("/old", () => {}); };\n',
      "client.js": 'import axios from "axios";\nconst api = axios.create();\napi.get("/lots", options);\n',
      "fast/main.ts": `import Fastify from "fastify";
import cards from "./cards";
const server = Fastify();
server.register(cards, { prefix: "/cards" });
server.register(async (inner) => { inner.route({ method: ["GET", "HEAD"], url: "/ping", handler: () => {} }); }, { prefix: "/in" });
`,
      "fast/cards.ts": 'export default async function cards(fastify) { fastify.get("/:id", {}, async () => {}); }\n',
      "hono.ts": `import { Hono } from "hono";
const books = new Hono().get("/", (c) => 1).post("/:id{[0-9]+}", (c) => 1);
const app = new Hono().basePath("/h");
app.route("/books", books);
`,
      "koa.js": `import Router from "@koa/router";
const pets = new Router({ prefix: "/pets" });
pets.del("/:id", () => {});
const root = new Router();
root.use("/k", pets.routes());
`,
    };
    expect(await routesOf(files)).toMatchInlineSnapshot(`
      "
      POST /admin/bans/{name?}
      GET /cards/{id}
      GET /in/ping
      HEAD /in/ping
      POST /h/books/{id}
      GET /h/books
      DELETE /k/pets/{id}
      GET /old
      GET /api/v2/lots/{id} → show
      PUT /api/v2/lots/{id} → save
      DELETE /api/v2/lots/a
      DELETE /api/v2/lots/b/{*}
      "
    `);
  });

  test("NestJS, and the file routes of Next.js, Nuxt and SvelteKit", async () => {
    const files = {
      "nest/main.ts":
        'import { NestFactory } from "@nestjs/core";\nasync function start(app) { app.setGlobalPrefix("api"); }\n',
      "nest/cats.ts": `import { Controller, Get, Post } from "@nestjs/common";
@Controller({ path: "cats" })
export class Cats {
  @Get(":id")
  one() {}
  @Post()
  add() {}
}
`,
      "next/package.json": '{ "dependencies": { "next": "15" } }',
      "next/src/app/(shop)/cart/[id]/page.tsx": "export default function Cart() {}\n",
      "next/src/app/api/[...slug]/route.ts":
        "export async function GET() {}\nconst save = () => {};\nexport { save as PUT };\n",
      "next/src/app/_parts/page.tsx": "export default function Part() {}\n",
      "next/pages/api/login/index.ts": "function login() {}\nexport default login;\n",
      "next/pages/_app.tsx": "export default function App() {}\n",
      "plain/package.json": "{}",
      "plain/pages/Home.tsx": "export default function Home() {}\n",
      "nuxt/package.json": '{ "devDependencies": { "nuxt": "4" } }',
      "nuxt/app/pages/users/[id].vue": "<template><p /></template>\n",
      "nuxt/server/api/users/index.post.ts": "export default defineEventHandler(() => {});\n",
      "kit/package.json": '{ "devDependencies": { "@sveltejs/kit": "2" } }',
      "kit/src/routes/[[lang]]/blog/+page.svelte": "<p>blog</p>\n",
      "kit/src/routes/[[lang]]/blog/+page.server.ts": "export const actions = {};\n",
      "kit/src/routes/feed/[id=integer]/+server.ts": "export const DELETE = async () => {};\n",
    };
    expect(await routesOf(files)).toMatchInlineSnapshot(`
      "
      POST /{lang?}/blog → actions
      GET /{lang?}/blog → its file
      DELETE /feed/{id} → DELETE
      GET /api/cats/{id} → Cats.one
      POST /api/cats → Cats.add
      ANY /api/login → login
      GET /cart/{id} → Cart
      GET /api/{*slug} → GET
      PUT /api/{*slug} → save
      GET /users/{id} → its file
      POST /api/users → its file
      "
    `);
  });

  test("Flask, FastAPI and Django", async () => {
    const files = {
      "blog/__init__.py": `from flask import Flask
def create_app():
    app = Flask(__name__)
    from blog.auth import bp
    app.register_blueprint(bp, url_prefix="/account")
`,
      "blog/auth/__init__.py": 'from flask import Blueprint\nbp = Blueprint("auth", __name__, url_prefix="/auth")\n',
      "blog/auth/views.py":
        'from blog.auth import bp\n@bp.route("/login/<int:n>", methods=["GET", "POST"])\ndef login(n): ...\n',
      "api/config.py": 'class Settings:\n    API: str = "/api/v1"\nsettings = Settings()\n',
      "api/main.py": `from fastapi import FastAPI
from api import items
from api.config import settings
app = FastAPI()
app.include_router(items.router, prefix=settings.API)
`,
      "api/items.py":
        'from fastapi import APIRouter\nrouter = APIRouter(prefix="/items")\n@router.get("/{name:path}")\ndef read(name): ...\n',
      "site/urls.py": `from django.urls import include, path
from rest_framework.routers import DefaultRouter
from shop.views import Lots
router = DefaultRouter()
router.register(r"lots", Lots)
urlpatterns = [path("shop/", include("shop.urls")), path("rest/", include(router.urls))]
`,
      "shop/urls.py": `from django.urls import include, path, re_path
from . import views
urlpatterns = [
    re_path(r"^year/(?P<year>[0-9]{4})/$", views.year),
    path("<slug:name>/", include([path("edit/", login_required(views.Edit.as_view()))])),
]
`,
      "shop/views.py": `def year(request): ...
class Edit: ...
class Lots(viewsets.ReadOnlyModelViewSet):
    def destroy(self): ...
    @action(detail=True, methods=["post"])
    def bid(self): ...
`,
    };
    expect(await routesOf(files)).toMatchInlineSnapshot(`
      "
      GET /api/v1/items/{*name} → read
      GET /account/login/{n} → login
      POST /account/login/{n} → login
      ANY /shop/year/{year} → year
      ANY /shop/{name}/edit → Edit
      GET /rest/lots → Lots
      GET /rest/lots/{pk} → Lots
      DELETE /rest/lots/{pk} → Lots.destroy
      POST /rest/lots/{pk}/bid → Lots.bid
      "
    `);
  });

  test("Rails and Laravel", async () => {
    const files = {
      "config/routes.rb": `Rails.application.routes.draw do
  root "lots#index"
  resources :lots, only: %i[index show] do
    post "bid", on: :member
    collection { get :search }
    resources :photos, only: [:create, :destroy], shallow: true
  end
  resource :profile, only: :show
  namespace :admin do
    match "stats(/:year)" => "lots#index", via: [:get, :post]
    draw :extra
  end
end
`,
      "config/routes/extra.rb": 'get "files/*path", to: redirect("/")\n',
      "app/controllers/lots_controller.rb":
        "class LotsController\n  def index; end\n  def bid; end\n  def search; end\nend\n",
      "app/controllers/profiles_controller.rb": "class ProfilesController\n  def show; end\nend\n",
      "app/controllers/admin/lots_controller.rb":
        "module Admin\n  class LotsController\n    def index; end\n  end\nend\n",
      "bootstrap/app.php": "<?php\nApplication::configure()->withRouting(api: __DIR__.'/../routes/api.php');\n",
      "routes/api.php": `<?php
use App\\Songs;
Route::prefix('v1')->middleware('auth')->group(function () {
    Route::apiResource('albums.songs', Songs::class)->only(['index', 'update']);
    Route::controller(Songs::class)->group(fn () => Route::get('top/{n?}', 'index'));
});
Route::group(['prefix' => 'old'], function () {
    Route::post('play', [Songs::class, 'update']);
    foreach (['ping' => Songs::class] as $name => $controller) Route::any("{$name}.view", $controller);
});
`,
      "app/Songs.php":
        "<?php\nnamespace App;\nclass Songs { function index() {} function update() {} function __invoke() {} }\n",
    };
    expect(await routesOf(files)).toMatchInlineSnapshot(`
      "
      GET / → LotsController.index
      GET /lots → LotsController.index
      GET /lots/{id}
      POST /lots/{id}/bid → LotsController.bid
      GET /lots/search → LotsController.search
      POST /lots/{lot_id}/photos
      DELETE /photos/{id}
      GET /profile → ProfilesController.show
      GET /admin/stats(/{year}) → Admin.LotsController.index
      POST /admin/stats(/{year}) → Admin.LotsController.index
      GET /admin/files/{*path}
      GET /api/v1/albums/{album}/songs → Songs.index
      PATCH /api/v1/albums/{album}/songs/{song} → Songs.update
      PUT /api/v1/albums/{album}/songs/{song} → Songs.update
      GET /api/v1/top/{n?} → Songs.index
      POST /api/old/play → Songs.update
      ANY /api/old/ping.view → Songs.__invoke
      "
    `);
  });

  test("Spring and ASP.NET", async () => {
    const files = {
      "Paths.java": 'class Paths { static final String PETS = "/owners/{ownerId}"; }\n',
      "Pets.java": `@RestController
@RequestMapping(Paths.PETS)
class Pets {
  @PostMapping({"/pets/new", "/pets"})
  void add() {}
  @RequestMapping(value = "/pets/{id:\\\\d+}", method = RequestMethod.PUT)
  void edit() {}
}
`,
      "Remote.java": '@FeignClient("a")\ninterface Remote {\n  @GetMapping("/remote")\n  void get();\n}\n',
      "Base.cs": '[Route("api/[controller]")]\npublic class BaseController {}\n',
      "Lots.cs": `public class LotsController : BaseController {
  [HttpGet("{id:int}", Name = "One")]
  public void One(int id) {}
  [HttpPost]
  [Route("[action]")]
  public void BidAsync() {}
  [HttpGet("/health")]
  public void Health() {}
}
`,
      "Program.cs":
        'var app = builder.Build();\nvar todos = app.MapGroup("/todos");\ntodos.MapDelete("/{id}", (int id) => id);\n',
    };
    expect(await routesOf(files)).toMatchInlineSnapshot(`
      "
      GET /api/Lots/{id} → LotsController.One
      POST /api/Lots/Bid → LotsController.BidAsync
      GET /health → LotsController.Health
      POST /owners/{ownerId}/pets/new → Pets.add
      POST /owners/{ownerId}/pets → Pets.add
      PUT /owners/{ownerId}/pets/{id} → Pets.edit
      DELETE /todos/{id}
      "
    `);
  });

  test("net/http, gin, echo, chi and axum", async () => {
    const files = {
      "go.mod": "module example.test/shop\n",
      "std/main.go": `package std
func main() {
	api := http.NewServeMux()
	api.HandleFunc("GET /files/{path...}", files)
	http.Handle("/v1/", http.StripPrefix("/v1", logged(api)))
	http.HandleFunc("/static/", files)
}
func files() {}
`,
      "gin/main.go": `package main
import ("github.com/gin-gonic/gin"; "example.test/shop/users")
func main() {
	r := gin.Default()
	v1 := r.Group("/gin")
	users.Register(v1.Group("/users"))
}
`,
      "users/routes.go": `package users
import "github.com/gin-gonic/gin"
func Register(router *gin.RouterGroup) { router.GET("/:id", auth(), show) }
func show() {}
`,
      "echo/main.go": `package main
import "github.com/labstack/echo/v4"
func main() {
	e := echo.New()
	e.Group("/echo", guard).POST("/*", save, guard)
}
func save() {}
func guard() {}
`,
      "chi/main.go": `package main
import "github.com/go-chi/chi/v5"
func main() {
	r := chi.NewRouter()
	r.Route("/chi", func(r chi.Router) {
		r.With(paged).Get("/{id:[0-9]+}", one)
		r.Mount("/admin", admin())
	})
}
func admin() http.Handler {
	r := chi.NewRouter()
	r.Delete("/", one)
	return r
}
func one() {}
`,
      "Cargo.toml": '[package]\nname = "shop"\n',
      "src/main.rs":
        'use axum::Router;\nmod lots;\nfn main() {\n    let app = Router::new().nest("/axum", lots::router()).layer(cors());\n}\n',
      "src/lots.rs": `use axum::{routing::get, Router};
pub fn router() -> Router {
    Router::new()
        .route("/lots/{id}", get(show).delete(remove))
        .route("/lots", axum::routing::post(show))
}
async fn show() {}
async fn remove() {}
`,
    };
    expect(await routesOf(files)).toMatchInlineSnapshot(`
      "
      GET /chi/{id} → one
      DELETE /chi/admin → one
      POST /echo/{*} → save
      DELETE /axum/lots/{id} → remove
      GET /axum/lots/{id} → show
      POST /axum/lots → show
      GET /v1/files/{*path} → files
      ANY /static/{*path} → files
      GET /gin/users/{id} → show
      "
    `);
  });

  test("an edit of a prefix renames the routes in other files, as a fresh scan would", async () => {
    const app = (prefix: string) => `const app = require("express")();\napp.use("${prefix}", require("./lots"));\n`;
    const lots =
      'const router = require("express").Router();\nrouter.get("/:id", () => {});\nmodule.exports = router;\n';
    const root = temporaryFolder({ "app.js": app("/lots"), "lots.js": lots });
    const index = await indexOf(root);
    expect(await list(index)).toBe("\nGET /lots/{id}\n");
    for (const [text, expected] of [
      [app("/v2/items"), "/v2/items/{id}"],
      ["", "/{id}"],
    ]) {
      writeFiles(root, { "app.js": text });
      await index.catchUp();
      expect(await list(index)).toBe(`\nGET ${expected}\n`);
    }
  });
});

describe("patterns", () => {
  test.each([
    "/a/:id",
    "a/{id}/",
    "/a/<int:id>",
    "/a/[id]",
    "^a/(?P<id>\\d+)/$",
    "/a/{id:[0-9]{2}}",
    "/a/:id(\\d+)",
    "/a/:id(.:format)",
  ])("%s is /a/{id}", (written) => expect(normalisePath(written)).toBe("/a/{id}"));

  test("the most specific route wins, and then the one for the method", () => {
    const routes = [
      "GET /lots/{id}",
      "GET /lots/new",
      "POST /lots/{id}",
      "GET /lots/{id}/photo.{type}",
      "ANY /{*rest}",
      "GET /top(/{n})",
    ].map((name) => ({ name, method: name.split(" ")[0], path: name.split(" ")[1] }));
    const best = (path: string, method?: string) => bestRoutes(routes, { method, path }).map(({ name }) => name);
    expect(best("/lots/new")).toEqual(["GET /lots/new"]);
    expect(best("/lots/7")).toEqual(["GET /lots/{id}", "POST /lots/{id}"]);
    expect(best("/lots/new", "POST")).toEqual(["POST /lots/{id}"]);
    expect(best("/LOTS/7/photo.png")).toEqual(["GET /lots/{id}/photo.{type}"]);
    expect([best("/top"), best("/top/3"), best("/top/3/4")]).toEqual([
      ["GET /top(/{n})"],
      ["GET /top(/{n})"],
      ["ANY /{*rest}"],
    ]);
  });

  test("any text gives a path that starts with a slash, and can be matched", () => {
    const text = fc.string({ unit: fc.constantFrom(..."/:{}[]()<>?*.\\^$a1P"), maxLength: 60 });
    const holds = (written: string) => {
      const path = normalisePath(written);
      return path.startsWith("/") && bestRoutes([{ method: "GET", path }], { path: "/a/1" }).length <= 1;
    };
    fc.assert(fc.property(text, holds), { seed: 14, numRuns: 2000 });
  });
});

test("over MCP: a URL finds its route and handler, and impact crosses to the client and the tests", async () => {
  const server = await project({
    "package.json": '{ "private": true }',
    "server/app.js": 'const app = require("express")();\napp.use("/api/owners", require("./pets"));\n',
    "server/pets.js": `const router = require("express").Router();
function addPet() {}
function listPets() {}
router.post("/:ownerId/pets/new", addPet);
router.get("/:ownerId/pets", listPets);
module.exports = router;
`,
    "web/api.js": `export function createPet(id) { return http.post(\`owners/\${id}/pets/new\`); }
export function loadPets(id) { return fetch("/api/owners/" + id + "/pets"); }
`,
    "server/pets.test.js": 'test("adds", () => request(app).post("/api/owners/7/pets/new"));\n',
  }).serve();
  const answer = await server.ask("what serves POST /api/owners/7/pets/new?");
  expect(
    answer
      .split("\n")
      .filter((line) => line.startsWith("`"))
      .slice(0, 2)
      .join("\n")
      .replace(/ \([\d.]+\)/g, ""),
  ).toMatchInlineSnapshot(`
    "\`POST /api/owners/{ownerId}/pets/new\` #server/pets.js:4
    \`addPet\` #server/pets.js:2"
  `);
  for (const question of [
    "https://shop.test/api/owners/7/pets?page=2",
    '"GET /api/owners/<int:id>/pets HTTP/1.1" 500',
    "the owners/[id]/pets endpoint",
  ])
    expect(await server.ask(question), question).toMatch(/^`GET \/api\/owners\/\{ownerId\}\/pets` #server\/pets.js:5/);
  expect(await server.call("get_symbol", { symbol: "POST /api/owners/:id/pets/new" })).toContain(
    'router.post("/:ownerId/pets/new", addPet)',
  );
  expect(await server.call("trace_symbol", { symbol: "addPet", direction: "impact" })).toMatchInlineSnapshot(`
    "\`addPet\` #server/pets.js:2
    Risk: unknown (it serves a route, which outside clients may request; 2 dependents in 2 files outside tests, 1 of them direct; reached by 1 test file).
    Tests to run, at least: server/pets.test.js
    Dependents, to depth 3:
      \`POST /api/owners/{ownerId}/pets/new\` #server/pets.js:4 routes at #server/pets.js:4
        \`createPet\` #web/api.js:1 uses at #web/api.js:1 (likely)
      In tests (1 in 1 file): \`pets.test.js\` #server/pets.test.js:1 uses POST /api/owners/{ownerId}/pets/new at #server/pets.test.js:1 (likely)"
  `);
  expect(await server.call("trace_symbol", { symbol: "GET /api/owners/1/pets" })).toMatchInlineSnapshot(`
    "\`GET /api/owners/{ownerId}/pets\` #server/pets.js:5
    Callers:
      \`loadPets\` #web/api.js:2 uses at #web/api.js:2 (likely)
      There may be others: it is a route, which outside clients may request.
    Callees:
      \`listPets\` #server/pets.js:3 routed at #server/pets.js:5"
  `);
});
