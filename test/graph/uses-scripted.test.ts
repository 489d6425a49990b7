import { afterAll, describe, expect, test } from "vitest";
import { parsers, sitesOf } from "./support.ts";

afterAll(() => parsers.close());

const WITH_TYPES = ["call", "uses", "inherits", "implements"];

describe("Ruby", () => {
  test("links bare calls, setters, symbols and operators, and no local name", async () => {
    const files = {
      "bill.rb": `class Ledger
  def initialize(a = nil); end
  def close; end
  def total; end
end
class Bill < Ledger
  RATE = 2
  attr_accessor :note
  def net; end
  def net=(value); end
  def +(other); end
  def [](key); end
  def -@; end
  def self.build = new(1)
  def close
    super
    net * RATE
    self.net = 1
    self.note = 1
    self.net += 1
    { net:, total: 1 }
    send(:net)
    [].each(&:rounded_up)
    bill = Bill.new
    bill + 1
    bill[0]
    -bill
    bill.public_send("total")
  end
  def rounded_up; end
  def locals(net, *total, note: 1)
    [net, total, note]
    [].each { |close| close }
    case 1
    in { rounded_up: } then rounded_up
    in [close] then close
    end
  end
end`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      bill.rb:14 call Ledger.initialize
      bill.rb:16 call Ledger.close
      bill.rb:17 call Bill.net, uses Bill.RATE
      bill.rb:18 uses Bill.net=
      bill.rb:19 uses Bill.note
      bill.rb:20 call Bill.net, uses Bill.net=
      bill.rb:21 call Bill.net
      bill.rb:22 uses Bill.net
      bill.rb:23 uses Bill.rounded_up?
      bill.rb:24 call Bill, uses Ledger.initialize
      bill.rb:25 uses Bill.+
      bill.rb:26 uses Bill.[]
      bill.rb:27 uses Bill.-@
      bill.rb:28 uses Ledger.total
      "
    `);
  });

  test("finds a constant by its qualified name, and not by its last one", async () => {
    const files = {
      "admin/user.rb": "class Admin::User\n  def self.purge; end\nend",
      "exports.rb": "module Exports\n  LIMIT = 1\n  def self.label; end\nend",
      "exports/base.rb": "module Exports\n  class Base\n    def self.transaction = LIMIT + label\n  end\nend",
      "user.rb": "class User\n  def self.purge; end\nend",
      "till.rb": `class Till
  def ring
    ActiveRecord::Base.transaction { 1 }
    Exports::Base.transaction
    User.purge
    Admin::User.purge
    ::User.purge
    Base.transaction
  end
end`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      exports/base.rb:3 uses exports.rb:Exports.LIMIT
      till.rb:4 call exports/base.rb:Exports.Base.transaction, uses exports/base.rb:Exports.Base
      till.rb:5 call user.rb:User.purge, uses user.rb:User
      till.rb:6 call admin/user.rb:Admin.User.purge, uses admin/user.rb:Admin.User
      till.rb:7 call user.rb:User.purge, uses user.rb:User
      "
    `);
  });

  test("follows Rails's callbacks, scopes, concerns, jobs and routes", async () => {
    const files = {
      "app/concerns/audited.rb": `module Audited
  included do
    after_save :write_audit
  end
  def write_audit = subject
end`,
      "app/controllers/orders_controller.rb": `class OrdersController < ActionController::Base
  helper_method :current_order
  rescue_from KeyError, with: :missing
  def current_order = Order.where(id: 1).recent.first
  def missing = Order.find(1).stamp
  def show = MailJob.perform_later(params[:order].full_name)
end`,
      "app/jobs/mail_job.rb": "class MailJob < ActiveJob::Base\n  def perform; end\nend",
      "app/models/buyer.rb": "class Buyer\n  def full_name; end\n  def subject; end\nend",
      "app/models/order.rb": `class Order < ActiveRecord::Base
  include Audited
  belongs_to :customer, class_name: "Buyer"
  scope :recent, -> { order(:id) }
  before_save :stamp, if: :due?
  validates :customer, presence: true, unless: %i[due?]
  delegate :full_name, to: :customer
  def stamp = customer
  def due?; end
  def subject; end
  private :stamp
end`,
      "config/routes.rb": 'get "/order", to: "orders#show"',
      "spec/order_spec.rb": `RSpec.describe Order do
  let(:full_name) { described_class.new }
  it { full_name.stamp }
end`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      app/concerns/audited.rb:3 uses Audited.write_audit
      app/concerns/audited.rb:5 call app/models/order.rb:Order.subject?
      app/controllers/orders_controller.rb:2 uses OrdersController.current_order
      app/controllers/orders_controller.rb:3 uses OrdersController.missing
      app/controllers/orders_controller.rb:4 call app/models/order.rb:Order.recent?, uses app/models/order.rb:Order
      app/controllers/orders_controller.rb:5 call app/models/order.rb:Order.stamp?, uses app/models/order.rb:Order
      app/controllers/orders_controller.rb:6 call app/models/buyer.rb:Buyer.full_name?, uses app/jobs/mail_job.rb:MailJob, uses app/jobs/mail_job.rb:MailJob.perform
      app/models/order.rb:3 uses app/models/buyer.rb:Buyer
      app/models/order.rb:5 uses Order.due?, uses Order.stamp
      app/models/order.rb:6 uses Order.customer, uses Order.due?
      app/models/order.rb:7 uses app/models/buyer.rb:Buyer.full_name?, uses Order.customer
      app/models/order.rb:8 call Order.customer
      config/routes.rb:1 uses app/controllers/orders_controller.rb:OrdersController.show?
      spec/order_spec.rb:1 uses app/models/order.rb:Order
      spec/order_spec.rb:2 call app/models/order.rb:Order
      spec/order_spec.rb:3 call app/models/order.rb:Order.stamp
      "
    `);
  });
});

describe("PHP", () => {
  test("links callables, constants, properties, attributes and magic methods", async () => {
    const files = {
      "helpers.php": "<?php\nfunction tidy($a) {}\nconst LIMIT = 1;\n$double = fn ($a) => $a;\n$double(1);",
      "Route.php": "<?php\nnamespace App;\nclass Route { function __construct() {} }\nclass Exception {}",
      "Cart.php": `<?php
namespace App;
class Cart {
  const MAX = 1;
  static $count;
  private $items;
  function items() {}
  static function make() { return new static(); }
  function __invoke() {}
  function __toString() {}
  function offsetGet($key) {}
  #[Route(items: self::MAX)]
  function run(Cart|Route $cart, $tidy) {
    $this->items;
    $this->items();
    self::$count = LIMIT;
    usort($a, [$this, 'items']);
    $pair = [Cart::class, 'make'];
    array_map('tidy', $a);
    add_filter('title', 'tidy');
    $first = $this->items(...);
    $cart();
    echo "$cart" . $cart[0];
    $tidy(['items' => 1]);
    try {} catch (\\Exception $error) {}
    return $cart instanceof \\App\\Route;
  }
}`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      Cart.php:8 uses Cart
      Cart.php:12 call Route.php:Route, call Route.php:Route.__construct, uses Cart.MAX
      Cart.php:13 uses Cart, uses Route.php:Route
      Cart.php:14 uses Cart.items:6
      Cart.php:15 call Cart.items:7
      Cart.php:16 uses Cart.count, uses helpers.php:LIMIT
      Cart.php:17 uses Cart.items:7
      Cart.php:18 uses Cart, uses Cart.__invoke, uses Cart.make
      Cart.php:19 uses helpers.php:tidy
      Cart.php:20 uses helpers.php:tidy?
      Cart.php:21 call Cart.items:7
      Cart.php:22 uses Cart.__invoke
      Cart.php:23 uses Cart.__toString, uses Cart.offsetGet
      Cart.php:26 uses Route.php:Route
      helpers.php:5 call double
      "
    `);
  });

  test("follows Laravel's scopes, accessors, relations and routes", async () => {
    const files = {
      "Song.php": `<?php
namespace App;
class Song extends \\Illuminate\\Model {
  function scopePopular($query) {}
  function getFullTitleAttribute() {}
  function album() {}
  function markPlayed() {}
}`,
      "SongController.php": `<?php
namespace App;
class SongController {
  function show(Song $song) {
    $song->full_title;
    $song->album;
    Song::query()->popular()->first()->markPlayed();
    Song::with('album');
  }
}`,
      "routes.php": `<?php
use App\\SongController;
Route::get('a', [SongController::class, 'show']);
Route::get('b', 'SongController@show');`,
    };
    expect(await sitesOf(files, ["call", "uses", "routes"])).toMatchInlineSnapshot(`
      "
      routes.php:3 routes SongController.php:SongController.show, uses SongController.php:SongController
      routes.php:4 routes SongController.php:SongController.show
      SongController.php:4 uses Song.php:Song
      SongController.php:5 uses Song.php:Song.getFullTitleAttribute?
      SongController.php:6 uses Song.php:Song.album?
      SongController.php:7 call Song.php:Song.markPlayed?, call Song.php:Song.scopePopular?, uses Song.php:Song
      SongController.php:8 uses Song.php:Song, uses Song.php:Song.album?
      "
    `);
  });
});

test("Lua: tables of functions, metamethods and locals", async () => {
  const files = {
    "shapes.lua": `local function area() end
local function table_of() end
return { area = area, table = table_of, draw = function() end }`,
    "lazy.lua": "local M = {}\nfunction M.load() end\nreturn setmetatable(M, { __index = function() end })",
    "start.lua": 'require("lazy").load()',
    "main.lua": `local shapes = require("shapes")
local LIMIT = 1
local function open() end
local Vector = {}
Vector.__index = Vector
function Vector.__add(a, b) end
function Vector.new() return setmetatable({}, Vector) end
function Vector:length() end
local actions = { open = 1, start = open, [LIMIT] = 2 }
local function run()
  pcall(open)
  actions.start()
  shapes.area(shapes["draw"])
  local v = Vector.new()
  v:length(v + v)
  table.insert(vim.length())
  for _, open in ipairs({}) do open() end
  local a, LIMIT
  return LIMIT
end`,
  };
  expect(await sitesOf(files)).toMatchInlineSnapshot(`
    "
    lazy.lua:3 uses __index
    main.lua:5 uses Vector
    main.lua:7 uses Vector, uses Vector.__add, uses Vector.__index
    main.lua:9 uses LIMIT, uses open
    main.lua:11 uses open
    main.lua:12 call open, uses actions
    main.lua:13 call shapes.lua:area, uses shapes.lua, uses shapes.lua:draw
    main.lua:14 call Vector.new, uses Vector
    main.lua:15 call Vector.length, uses Vector.__add
    start.lua:1 call lazy.lua:M.load
    "
  `);
});

test("Elixir: captures, attributes, atoms, delegates, structs and implementations", async () => {
  const files = {
    "auth.ex": `defmodule Shop.Auth do
  defstruct [:user]
  @type t :: %__MODULE__{}
  @callback allow(t) :: boolean
  defmacro __using__(_), do: nil
  def init(options), do: options
  def call(conn, _), do: conn
  def check(user), do: user
end
defmodule Shop.Logger do
  def info(text), do: text
end
defprotocol Shop.Label do
  def label(value)
end
defimpl Shop.Label, for: Shop.Auth do
  def label(value), do: short(value)
  defp short(value), do: value
end`,
    "shop.ex": `defmodule Shop do
  use Shop.Auth
  alias Shop.Auth, as: Guard
  @behaviour Shop.Auth
  @limit 1
  plug :load
  plug Guard
  defdelegate check(user), to: Guard
  defdelegate verify(user), to: Guard, as: :check
  def limit, do: @limit
  def allow(_), do: true
  @spec load(Guard.t()) :: term
  def load(%Guard{user: limit} = conn) do
    Enum.map(limit, &allow/1)
    Enum.map(conn.limit, &Guard.check/1)
    {Guard, :check, [1]}
    apply(__MODULE__, :limit, [])
    Logger.info(label(1))
    ~H"<.allow a={limit()} />"
  end
end`,
  };
  expect(await sitesOf(files, WITH_TYPES)).toMatchInlineSnapshot(`
    "
    auth.ex:4 uses Shop.Auth.t
    auth.ex:16 uses Shop.Auth, uses Shop.Label
    auth.ex:17 call Shop.Label.Shop.Auth.short, implements Shop.Label.label
    shop.ex:2 uses auth.ex:Shop.Auth.__using__
    shop.ex:3 uses auth.ex:Shop.Auth
    shop.ex:4 inherits auth.ex:Shop.Auth
    shop.ex:6 uses Shop.load
    shop.ex:7 uses auth.ex:Shop.Auth, uses auth.ex:Shop.Auth.call, uses auth.ex:Shop.Auth.init
    shop.ex:8 call auth.ex:Shop.Auth.check, implements auth.ex:Shop.Auth.check, uses auth.ex:Shop.Auth
    shop.ex:9 call auth.ex:Shop.Auth.check, uses auth.ex:Shop.Auth
    shop.ex:10 uses Shop.limit:5
    shop.ex:11 implements auth.ex:Shop.Auth.allow
    shop.ex:12 uses auth.ex:Shop.Auth, uses auth.ex:Shop.Auth.t
    shop.ex:13 uses auth.ex:Shop.Auth
    shop.ex:14 uses Shop.allow
    shop.ex:15 uses auth.ex:Shop.Auth, uses auth.ex:Shop.Auth.check
    shop.ex:16 uses auth.ex:Shop.Auth, uses auth.ex:Shop.Auth.check
    shop.ex:17 uses Shop.limit:10
    shop.ex:19 call Shop.allow, call Shop.limit:10
    "
  `);
});

test("Bash: traps, completions, exports, arguments and variables", async () => {
  const files = {
    "lib.sh": "readonly ROOT=/srv\nclean-up() { :; }\nstatus() { :; }",
    "main.sh": `source ./lib.sh
COUNT=0
_complete() { :; }
trap clean-up EXIT
trap 'status; clean-up' INT
complete -F _complete tool
export -f status
retry 3 clean-up
git status; echo status
run() {
  COUNT=$((COUNT + 1))
  echo "\${ROOT#/}"
  local ROOT=1 status
  status "$ROOT"
}`,
  };
  expect(await sitesOf(files)).toMatchInlineSnapshot(`
    "
    main.sh:4 uses lib.sh:clean-up
    main.sh:5 uses lib.sh:clean-up, uses lib.sh:status
    main.sh:6 uses _complete
    main.sh:7 uses lib.sh:status
    main.sh:8 uses lib.sh:clean-up?
    main.sh:11 uses COUNT
    main.sh:12 uses lib.sh:ROOT
    main.sh:14 call lib.sh:status
    "
  `);
});

test("Haskell: variables, operators, constructors, types, imports and patterns", async () => {
  const files = {
    "Shop/Money.hs": `module Shop.Money (Money(..), Coin, Priced(..), (<+>), zero') where
data Money = Coin { cents :: Int } | Free
type Coin = Int
class Priced a where
  price :: a -> Money
  (.+) :: a -> a -> a
a <+> b = a
zero' = Free
lookup = 1`,
    "Shop.hs": "module Shop (zero') where\nimport Shop.Money\ntotal = 1",
    "Main.hs": `import Shop
import Shop.Money (Money(..), Priced(..), (<+>))
import qualified Shop.Money as Money
data Item = Item
instance Priced Item where
  price _ = Coin { cents = 1 }
sums :: [Money] -> Money.Coin
sums = cents . foldr (<+>) zero'
other = price (Item .+ Item) Money.<+> lookup total
locals (Coin sums) other = \\price -> sums other price cents
  where cents = do { zero' <- other; pure [sums | sums <- zero'] }`,
  };
  expect(await sitesOf(files, WITH_TYPES)).toMatchInlineSnapshot(`
    "
    Main.hs:5 uses Shop/Money.hs:Priced
    Main.hs:6 implements Shop/Money.hs:Priced.price, uses Shop/Money.hs:Money, uses Shop/Money.hs:Money.cents
    Main.hs:7 uses Shop/Money.hs:Coin, uses Shop/Money.hs:Money
    Main.hs:8 call Shop/Money.hs:<+>, call Shop/Money.hs:Money.cents, call Shop/Money.hs:zero'
    Main.hs:9 call Shop/Money.hs:<+>, call Shop/Money.hs:Priced..+, call Shop/Money.hs:Priced.price, uses Item
    Main.hs:10 uses Shop/Money.hs:Money
    Shop/Money.hs:5 uses Money
    Shop/Money.hs:8 uses Money
    "
  `);
});

test("Zig: values, `@This()`, generic types and tables", async () => {
  const files = {
    "Server.zig": `const Server = @This();
port: u16 = default_port,
const default_port = 80;
pub const empty: Server = .{};
pub fn init() error{Busy}!Server {}
pub fn stop(server: *Server) void { server.flush(); }
fn flush(_: Server) void {}
test flush {}`,
    "main.zig": `const Server = @import("Server.zig");
fn List(comptime T: type) type {
  return struct {
    const Self = @This();
    fn push(self: *Self, _: T) void { self.grow(); }
    fn grow(_: *Self) void {}
  };
}
fn start() void {}
const table = .{ .{ "start", start }, .{ .start = 1 } };
fn main(maybe: ?Server, list: List(u8)) !void {
  const first: Server = try .init();
  const second: Server = .empty;
  if (maybe) |server| server.stop();
  maybe.?.stop();
  List(u8).push(list, table);
  @field(Server, "stop");
}`,
  };
  expect(await sitesOf(files)).toMatchInlineSnapshot(`
    "
    main.zig:5 call List.grow
    main.zig:10 uses start
    main.zig:11 call List, uses Server.zig
    main.zig:12 call Server.zig:init, uses Server.zig
    main.zig:13 uses Server.zig, uses Server.zig:empty
    main.zig:14 call Server.zig:stop
    main.zig:15 call Server.zig:stop
    main.zig:16 call List, call List.push?, uses table
    main.zig:17 uses Server.zig, uses Server.zig:stop
    Server.zig:2 uses default_port
    Server.zig:6 call flush:7
    "
  `);
});
