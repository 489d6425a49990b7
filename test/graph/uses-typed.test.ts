import { afterAll, expect, it } from "vitest";
import { parsers, sitesOf } from "./support.ts";

afterAll(() => parsers.close());

const KINDS = ["call", "uses", "implements"];

it("finds every use in C#, and chooses its overloads", async () => {
  const files = {
    "Lib.cs": `namespace Shop.Core;
public enum Level { Low, High }
public class AuditAttribute : System.Attribute { public AuditAttribute(int n) {} public string Tag { get; set; } }
public class Money {
  public const int Cent = 1;
  public Money() : this(0) {}
  public Money(int amount) {}
  public Money(string text) {}
  public int Amount { get; set; }
  public Level Level { get; set; }
  public int this[int digit] => 0;
  public static Money operator +(Money a, Money b) => a;
  public static Money operator -(Money a) => a;
  public static Money operator -(Money a, Money b) => a;
  public static Money operator *(int a, Money b) => b;
  public void Dispose() {}
}
public static class Ext {
  public static string Shout(this string s) => s;
  public static string Shout(this string s, int times) => s;
  public static string Shout(this Money m) => "";
  public static void Log(int code, bool loud = false) {}
  public static void Log(string text, params object[] rest) {}
  public static void Pay(Money sum) {}
}
public class Bell { public event System.Action Rung; }
`,
    "Parts.cs": `partial class Store {
  public T Read<T>(string key) => default;
  public object Read(string key) => null;
}
partial class Store { public Store(int size) {} }
class Base { public virtual int Size { get; } }
class Shelf : Base {
  public override int Size => 1;
  void Run(Store store) {
    store.Read("a");
    store.Read<int>("a");
    _ = new Store(1);
  }
}
`,
    "Use.cs": `using Shop.Core;
using static Shop.Core.Ext;
using Cash = Shop.Core.Money;
class Door {
  int item, error, loud, first, value;
  void OnKnock() {}
  [Audit(1, Tag = "a")] void Wire(Bell b) { b.Rung += OnKnock; }
  void Run(string name, Money m, List<Money> all) {
    name.Shout();
    "a".Shout(2);
    m.Shout();
    Ext.Shout(name, 2);
    Log(1, loud: true);
    Log("a", 1, 2);
    var made = new Money(1) { Amount = Money.Cent };
    Money other = new("1") { Level = Level.High };
    Pay(new());
    _ = m + made;
    _ = -m;
    _ = m - made;
    _ = 2 * m;
    _ = $"{m.Amount} {m[0]}";
    using var held = other;
    all.Select(each => each.Amount);
    if (m is Money { Amount: 1 } first) Use(first);
    foreach (var item in Items()) Use(item);
    try {} catch (Exception error) { Use(error); }
    _ = new { loud = 1 };
    _ = Cash.Cent;
  }
  Money Make() => new(1);
  int Size { set { Use(value); } }
}
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    Lib.cs:6 call Money.Money:7
    Lib.cs:10 uses Level
    Lib.cs:12 uses Money
    Lib.cs:13 uses Money
    Lib.cs:14 uses Money
    Lib.cs:15 uses Money
    Lib.cs:21 uses Money
    Lib.cs:24 uses Money
    Parts.cs:8 implements Base.Size
    Parts.cs:9 uses Store:1
    Parts.cs:10 call Store.Read:3
    Parts.cs:11 call Store.Read:2
    Parts.cs:12 call Store:1, call Store.Store
    Use.cs:3 uses Lib.cs:Money
    Use.cs:7 call Lib.cs:AuditAttribute, call Lib.cs:AuditAttribute.AuditAttribute, uses Door.OnKnock, uses Lib.cs:AuditAttribute.Tag, uses Lib.cs:Bell, uses Lib.cs:Bell.Rung
    Use.cs:8 uses Lib.cs:Money
    Use.cs:9 call Lib.cs:Ext.Shout:19
    Use.cs:10 call Lib.cs:Ext.Shout:20
    Use.cs:11 call Lib.cs:Ext.Shout:21
    Use.cs:12 call Lib.cs:Ext.Shout:20, uses Lib.cs:Ext
    Use.cs:13 call Lib.cs:Ext.Log:22
    Use.cs:14 call Lib.cs:Ext.Log:23
    Use.cs:15 call Lib.cs:Money, call Lib.cs:Money.Money:7, uses Lib.cs:Money.Amount, uses Lib.cs:Money.Cent
    Use.cs:16 call Lib.cs:Money, call Lib.cs:Money.Money:8, uses Lib.cs:Level, uses Lib.cs:Money.Level
    Use.cs:17 call Lib.cs:Ext.Pay, call Lib.cs:Money, call Lib.cs:Money.Money:6
    Use.cs:18 uses Lib.cs:Money.operator +
    Use.cs:19 uses Lib.cs:Money.operator -:13
    Use.cs:20 uses Lib.cs:Money.operator -:14
    Use.cs:21 uses Lib.cs:Money.operator *
    Use.cs:22 uses Lib.cs:Money.Amount, uses Lib.cs:Money.this
    Use.cs:23 uses Lib.cs:Money.Dispose
    Use.cs:24 uses Lib.cs:Money.Amount
    Use.cs:25 uses Lib.cs:Money, uses Lib.cs:Money.Amount
    Use.cs:29 uses Lib.cs:Money.Cent
    Use.cs:31 call Lib.cs:Money, call Lib.cs:Money.Money:7
    "
  `);
});

it("finds every use in Kotlin, and chooses its overloads", async () => {
  const files = {
    "Bean.java": `package shop.app;
class Bean { String getTitle() { return ""; } }
`,
    "Lib.kt": `package shop.core
const val LIMIT = 1
enum class Level { LOW, HIGH }
annotation class Audit
class Money(val amount: Int) {
  constructor(text: String) : this(1)
  var note = ""
  operator fun plus(other: Money) = this
  operator fun plus(other: Int) = this
  operator fun get(digit: Int) = 0
  operator fun invoke() = 0
  operator fun contains(digit: Int) = true
  infix fun upTo(other: Money) = this
}
interface Listener {
  fun heard()
}
fun half(n: Int) = n / 2
fun String.shout() = this
fun Money.shout() = ""
fun log(code: Int, loud: Boolean = false) {}
fun log(text: String, vararg rest: Any) {}
fun retry(times: Int) {}
fun retry(times: Int, block: () -> Unit) {}
fun make() = Money(1)
`,
    "Use.kt": `package shop.app
import shop.core.*
import shop.core.half as halve
class Door {
  val item = 0
  val loud = 0
  @Audit fun run(m: Money, all: List<Money>) {
    all.map(::half)
    all.map(Money::shout)
    halve(LIMIT)
    "a".shout()
    m.shout()
    log(1, loud = true)
    log("a", 1, 2)
    retry(1)
    retry(1) { }
    Money(1)
    Money("1")
    m + m
    m + 1
    m[0]
    m()
    1 in m
    m upTo m
    println("$item \${m.amount} \${Level.HIGH}")
    all.forEach { it.note = "" }
    make().apply { note = "" }
    rows().map { (item, loud) -> item + loud }
    try { } catch (item: Exception) { println(item) }
  }
  fun title(bean: Bean) = bean.title
  fun listen() = object : Listener {
    override fun heard() {}
  }
}
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    Lib.kt:6 call Money
    Lib.kt:8 uses Money
    Lib.kt:13 uses Money
    Lib.kt:20 uses Money
    Lib.kt:25 call Money
    Use.kt:7 uses Lib.kt:Audit, uses Lib.kt:Money
    Use.kt:8 uses Lib.kt:half
    Use.kt:9 uses Lib.kt:Money, uses Lib.kt:Money.shout
    Use.kt:10 call Lib.kt:half, uses Lib.kt:LIMIT
    Use.kt:11 call Lib.kt:String.shout
    Use.kt:12 call Lib.kt:Money.shout
    Use.kt:13 call Lib.kt:log:21
    Use.kt:14 call Lib.kt:log:22
    Use.kt:15 call Lib.kt:retry:23
    Use.kt:16 call Lib.kt:retry:24
    Use.kt:17 call Lib.kt:Money
    Use.kt:18 call Lib.kt:Money, call Lib.kt:Money.constructor
    Use.kt:19 uses Lib.kt:Money.plus:8
    Use.kt:20 uses Lib.kt:Money.plus:9
    Use.kt:21 uses Lib.kt:Money.get
    Use.kt:22 uses Lib.kt:Money.invoke
    Use.kt:23 uses Lib.kt:Money.contains
    Use.kt:24 call Lib.kt:Money.upTo
    Use.kt:25 uses Door.item, uses Lib.kt:Level, uses Lib.kt:Money
    Use.kt:26 uses Lib.kt:Money.note
    Use.kt:27 call Lib.kt:make, uses Lib.kt:Money.note
    Use.kt:31 uses Bean.java:Bean, uses Bean.java:Bean.getTitle?
    Use.kt:32 uses Lib.kt:Listener
    Use.kt:33 implements Lib.kt:Listener.heard
    "
  `);
});

it("finds every use in Swift, and chooses its overloads", async () => {
  const files = {
    "Lib.swift": `enum Level { case low, high }
struct Point {
  var x: Int
}
class Money {
  static let zero = Money(cents: 0)
  var amount = 0
  init(cents: Int) {}
  convenience init(text: String) { self.init(cents: 1) }
  static func + (a: Money, b: Money) -> Money { a }
  subscript(digit: Int) -> Int { 0 }
  func callAsFunction() {}
  func send(to name: String, loud: Bool = false) {}
  func send(from name: String) {}
}
extension Money {
  func send(_ codes: Int...) {}
  func send(to name: String, then done: () -> Void) {}
}
extension String {
  func shout() {}
}
func pay(_ sum: Money, at level: Level = .low) {}
func half(_ n: Int) -> Int { n }
`,
    "Use.swift": `class Door {
  var item = 0
  var loud = 0
  @objc func knock() {}
  func run(m: Money, all: [Money], name: String) -> Money {
    all.map(half)
    listen(#selector(knock))
    all.map(\\Money.amount)
    m.send(to: "a", loud: true)
    m.send(from: "a")
    m.send(1, 2)
    m.send(to: "a") { }
    name.shout()
    Money(text: "1")
    Point(x: 1)
    pay(.zero, at: .high)
    let made: Money = .init(cents: 1)
    _ = m + made
    _ = m[0]
    m()
    print("\\(item) \\(all[0].amount)")
    for one in all { one.amount = 1 }
    if let item = find() { print(item) }
    rows().map { item, loud in item + loud }
    switch find() { case let .some(loud): print(loud) }
    return .zero
  }
}
`,
    "View.swift": `class View {
  @State var text = ""
  var item = 0
  func show(flag: Bool, level: Level) {
    field($text)
    let all: [Money] = [flag ? .zero : .init(text: "")]
    guard let found: Money = find() else { return }
    found.amount = 1
    all.first?.amount = 1
    all.map { $0.amount }
    print([item: 1])
    if case let item? = find() { print(item) }
  }
}
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    Lib.swift:6 call Money, call Money.init:8
    Lib.swift:9 call Money.init:8
    Lib.swift:10 uses Money
    Lib.swift:23 uses Level, uses Money
    Use.swift:5 uses Lib.swift:Money
    Use.swift:6 uses Lib.swift:half?
    Use.swift:7 uses Door.knock
    Use.swift:8 uses Lib.swift:Money, uses Lib.swift:Money.amount
    Use.swift:9 call Lib.swift:Money.send:13
    Use.swift:10 call Lib.swift:Money.send:14
    Use.swift:11 call Lib.swift:Money.send:17
    Use.swift:12 call Lib.swift:Money.send:18
    Use.swift:13 call Lib.swift:String.shout
    Use.swift:14 call Lib.swift:Money, call Lib.swift:Money.init:9
    Use.swift:15 call Lib.swift:Point, uses Lib.swift:Point.x
    Use.swift:16 call Lib.swift:pay?, uses Lib.swift:Level?, uses Lib.swift:Money.zero?
    Use.swift:17 call Lib.swift:Money.init:8, uses Lib.swift:Money
    Use.swift:18 uses Lib.swift:Money.+
    Use.swift:19 uses Lib.swift:Money.subscript
    Use.swift:20 uses Lib.swift:Money.callAsFunction
    Use.swift:21 uses Door.item, uses Lib.swift:Money.amount
    Use.swift:22 uses Lib.swift:Money.amount
    Use.swift:26 uses Lib.swift:Money.zero
    View.swift:4 uses Lib.swift:Level
    View.swift:5 uses View.text
    View.swift:6 call Lib.swift:Money.init:9, uses Lib.swift:Money, uses Lib.swift:Money.zero
    View.swift:7 uses Lib.swift:Money
    View.swift:8 uses Lib.swift:Money.amount
    View.swift:9 uses Lib.swift:Money.amount
    View.swift:10 uses Lib.swift:Money.amount
    View.swift:11 uses View.item
    "
  `);
});

it("finds every use in Scala, and chooses its overloads", async () => {
  const files = {
    "Lib.scala": `package shop.core
class Money(val amount: Int) {
  def this(text: String) = this(1)
  def +(other: Money): Money = this
  def +(other: Int): Money = this
  def +:(other: Int): Money = this
  def unary_- : Money = this
  def apply(digit: Int): Int = 0
  def twice: Money = this
  def note: String = ""
}
object Money {
  val Limit = 1
  def apply(amount: Int): Money = new Money(amount)
  def unapply(m: Money): Option[Int] = None
}
case class Point(x: Int)
trait Listener { def heard(): Unit }
object Tools {
  def half(n: Int): Int = n / 2
  def log(code: Int, loud: Boolean = false): Unit = ()
  def log(text: String, rest: Any*): Unit = ()
  def fold(start: Int)(step: Int => Int): Money = Money(1)
  implicit class Loud(text: String) { def shout(): String = text }
}
`,
    "Nested.scala": `package shop
package core
object Nested { val n = round(Money.Limit) }
`,
    "Use.scala": `package shop.app
import shop.core._
import shop.core.Tools.{half => halve, _}
class Door {
  val item = 0
  val loud = 0
  def run(m: Money, all: List[Money]): Unit = {
    all.map(halve _)
    log(1, loud = true)
    log("a", 1, 2)
    Money(Money.Limit)
    new Money("1")
    Point(1)
    m + m
    m + 1
    1 +: m
    val minus = -m
    m(0)
    "a".shout()
    println(s"$item \${m.twice.note}")
    fold(1)(identity).note
    for (each <- all) each.note
    all.map(_.note)
    all.map(one => one.note)
    rows.map { case (item, loud) => item + loud }
    rows.map(item => item)
    m match { case Money(item) => item }
  }
  def listen = new Listener { def heard(): Unit = () }
}
`,
    "package.scala": `package shop
package object core { def round(n: Int): Int = n }
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    Lib.scala:3 call Money:2
    Lib.scala:4 uses Money:2
    Lib.scala:5 uses Money:2
    Lib.scala:6 uses Money:2
    Lib.scala:7 uses Money:2
    Lib.scala:9 uses Money:2
    Lib.scala:14 call Money:2
    Lib.scala:15 uses Money:2
    Lib.scala:23 call Money.apply:14, uses Money:2
    Lib.scala:24 uses Tools.Loud
    Nested.scala:3 call package.scala:core.round, uses Lib.scala:Money:12, uses Lib.scala:Money.Limit
    Use.scala:7 uses Lib.scala:Money:2
    Use.scala:8 uses Lib.scala:Tools.half
    Use.scala:9 call Lib.scala:Tools.log:21
    Use.scala:10 call Lib.scala:Tools.log:22
    Use.scala:11 call Lib.scala:Money.apply:14, uses Lib.scala:Money:12, uses Lib.scala:Money.Limit
    Use.scala:12 call Lib.scala:Money:2, call Lib.scala:Money.this
    Use.scala:13 call Lib.scala:Point
    Use.scala:14 call Lib.scala:Money.+:4
    Use.scala:15 call Lib.scala:Money.+:5
    Use.scala:16 call Lib.scala:Money.+:
    Use.scala:17 uses Lib.scala:Money.unary_-
    Use.scala:18 uses Lib.scala:Money.apply:8
    Use.scala:19 call Lib.scala:Tools.Loud.shout
    Use.scala:20 uses Door.item, uses Lib.scala:Money.note, uses Lib.scala:Money.twice
    Use.scala:21 call Lib.scala:Tools.fold, uses Lib.scala:Money.note
    Use.scala:22 uses Lib.scala:Money.note
    Use.scala:23 uses Lib.scala:Money.note
    Use.scala:24 uses Lib.scala:Money.note
    Use.scala:27 uses Lib.scala:Money:2, uses Lib.scala:Money.unapply
    Use.scala:29 call Lib.scala:Listener, implements Lib.scala:Listener.heard
    "
  `);
});

it("finds every use in Dart", async () => {
  const files = {
    "all.dart": `library;

export 'package:shop/lib.dart' show Money;
`,
    "lib.dart": `const limit = 1;
const audit = Object();
enum Level { low, high }
int half(int n) => n;
class Money {
  int amount = 0;
  Money(this.amount);
  Money.zero() : this(0);
  Money get twice => this;
  Money operator +(Money other) => this;
  int operator [](int digit) => 0;
  void call() {}
  void send({bool loud = false}) {}
}
extension Loud on String {
  void shout() {}
}
`,
    "use.dart": `import 'lib.dart';
import 'lib.dart' as shop;
class Coin extends Money {
  Coin() : super.zero();
}
class Door {
  int item = 0;
  bool loud = false;
  @audit void run(Money m, List<Money> all, String name) {
    all.map(half);
    shop.half(limit);
    all.map(Money.new);
    listen(m.send);
    m.send(loud: true);
    final made = Money.zero()
      ..amount = 1
      ..send();
    made
      .twice
      .send();
    m + made;
    m[0];
    m();
    name.shout();
    print('$item \${m.amount} \${Level.high}');
    for (final each in all) each.send();
    rows().map((item) => item);
    try {} catch (item) { print(item); }
    var (loud, _) = rows();
    print(loud);
  }
}
`,
    "view.dart": `import 'all.dart';
class Page { final Money sum = Money(1); }
class PageState extends State<Page> {
  void build() => widget.sum.send();
}
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    all.dart:3 uses lib.dart:Money
    lib.dart:7 uses Money.amount
    lib.dart:8 call Money.Money, uses Money
    lib.dart:9 uses Money
    lib.dart:10 uses Money
    use.dart:4 call lib.dart:Money.zero
    use.dart:9 uses lib.dart:audit, uses lib.dart:Money
    use.dart:10 uses lib.dart:half
    use.dart:11 call lib.dart:half, uses lib.dart:limit
    use.dart:12 uses lib.dart:Money
    use.dart:13 uses lib.dart:Money.send
    use.dart:14 call lib.dart:Money.send
    use.dart:15 call lib.dart:Money.zero, uses lib.dart:Money
    use.dart:16 uses lib.dart:Money.amount
    use.dart:17 call lib.dart:Money.send
    use.dart:19 uses lib.dart:Money.twice
    use.dart:20 call lib.dart:Money.send
    use.dart:21 uses lib.dart:Money.+
    use.dart:22 uses lib.dart:Money.[]
    use.dart:23 uses lib.dart:Money.call
    use.dart:24 call lib.dart:Loud.shout
    use.dart:25 uses Door.item, uses lib.dart:Level, uses lib.dart:Money.amount
    use.dart:26 call lib.dart:Money.send
    view.dart:2 call lib.dart:Money, call lib.dart:Money.Money, uses lib.dart:Money
    view.dart:3 uses Page
    view.dart:4 call lib.dart:Money.send, uses Page.sum, uses PageState
    "
  `);
});

it("finds every use in C++, and chooses its overloads", async () => {
  const files = {
    "lib.hpp": `namespace shop {
constexpr int kLimit = 1;
enum class Level { low, high };
class Money {
 public:
  Money() : Money(0) {}
  Money(int cents) {}
  Money(Level level) {}
  Money operator+(const Money& other) { return other; }
  int operator[](int digit) { return 0; }
  void operator()() {}
  void send(int code, bool loud = false) {}
  void send(const Money& to) {}
  void close() {}
  int amount;
};
inline Stream& operator<<(Stream& out, const Money& m) { return out; }
inline int half(int n) { return n; }
}
`,
    "till.cpp": `#include "till.hpp"
namespace shop {
Till::Till(int size) {}
void Till::add(const char* name) {}
void reset(Till& till) {
  Till other(1);
  till.add("a");
}
}
`,
    "till.hpp": `namespace shop {
class Till {
 public:
  Till(int);
  void add(const char* name);
  void add(const std::string& name);
};
void reset(Till& till);
}
`,
    "use.cpp": `#include "lib.hpp"
using namespace shop;
int item = 0;
struct Coin : Money {
  Coin() : Money(Level::high) {}
};
void run(Money& m, std::vector<Money> all) {
  each(all, half);
  each(all, &Money::close);
  m.send(kLimit);
  m.send(m);
  Money made(1);
  Money plain;
  auto held = std::make_unique<Money>(1);
  held->close();
  m + made;
  m[0];
  m();
  std::cout << m;
  m.amount = item;
  for (auto& each : all) each.close();
  auto show = [](int item) { return item; };
  auto [item, other] = rows();
  print(item);
}
template <typename Sum> void settle(Sum& sum) { sum.close(); }
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    lib.hpp:6 call shop.Money, call shop.Money.Money:7
    lib.hpp:8 uses shop.Level
    lib.hpp:9 uses shop.Money
    lib.hpp:13 uses shop.Money
    lib.hpp:17 uses shop.Money
    till.cpp:3 implements till.hpp:shop.Till.Till, uses till.hpp:shop.Till
    till.cpp:4 implements till.hpp:shop.Till.add:5, uses till.hpp:shop.Till
    till.cpp:5 implements till.hpp:shop.reset, uses till.hpp:shop.Till
    till.cpp:6 call till.hpp:shop.Till, call till.hpp:shop.Till.Till
    till.cpp:7 call till.hpp:shop.Till.add:5
    till.hpp:8 uses shop.Till
    use.cpp:5 call lib.hpp:shop.Money, call lib.hpp:shop.Money.Money:8, uses lib.hpp:shop.Level
    use.cpp:7 uses lib.hpp:shop.Money
    use.cpp:8 uses lib.hpp:shop.half?
    use.cpp:9 uses lib.hpp:shop.Money, uses lib.hpp:shop.Money.close
    use.cpp:10 call lib.hpp:shop.Money.send:12?, uses lib.hpp:shop.kLimit?
    use.cpp:11 call lib.hpp:shop.Money.send:13
    use.cpp:12 call lib.hpp:shop.Money, call lib.hpp:shop.Money.Money:7
    use.cpp:13 uses lib.hpp:shop.Money, uses lib.hpp:shop.Money.Money:6
    use.cpp:14 call lib.hpp:shop.Money, call lib.hpp:shop.Money.Money:7
    use.cpp:15 call lib.hpp:shop.Money.close
    use.cpp:16 uses lib.hpp:shop.Money.operator+
    use.cpp:17 uses lib.hpp:shop.Money.operator[]
    use.cpp:18 uses lib.hpp:shop.Money.operator()
    use.cpp:19 uses lib.hpp:shop.operator<<
    use.cpp:20 uses item, uses lib.hpp:shop.Money
    use.cpp:21 call lib.hpp:shop.Money.close
    use.cpp:26 call lib.hpp:shop.Money.close?
    "
  `);
});
