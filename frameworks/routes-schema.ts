/** Defines the part of a framework's description that finds its routes. */

import { z } from "zod";
import { pattern, word, words } from "../grammars/schema.ts";

const flag = z.boolean();
/** An argument is a position, a name, `name()` for those of a chained call, or a side of Ruby's `"a" => "b"`. */
const places = z.array(z.union([z.int(), word]));

const action = z.strictObject({
  action: word.describe("The controller's method"),
  methods: words,
  on: z.enum(["collection", "member"]),
  path: z.string().optional().describe("What follows the collection's or the member's path"),
  name: word.optional().describe("The route's name, made of `{prefix}`, `{plural}`, `{singular}` and `{action}`"),
  providedBy: pattern.optional().describe("Under `classes`, tests the class's header for a base that has the action"),
});

const rule = z
  .strictObject({
    is: z
      .enum(["route", "group", "resource"])
      .describe(
        "A group is a router: it puts its path before the routes in its block, on its result and in its `target`",
      ),
    call: pattern.describe("Tests the callee's last name. A first group in it is the HTTP method."),
    decorates: z.enum(["function", "class"]).describe("The call is a decorator or an annotation of this"),
    when: z.record(z.string(), pattern).describe("Maps an argument to a test that its text must pass"),
    receiver: pattern.describe("Tests the text of what it is called on"),
    within: pattern.describe("Tests the name of the call that made the router"),
    unlessBeside: pattern.describe("Tests the names of the definition's other decorators"),
    path: places.describe("Where the path is. A route needs one, unless `pathDefault` is set."),
    pathDefault: z.string().describe("The path when none is given. `{function}` is the decorated function's name."),
    methods: places.describe("Where the HTTP methods are"),
    method: word.describe("The method when none is given; `ANY` by default"),
    handler: places.describe("Where the handler, or a resource's controller, is. A route with this rule needs one."),
    name: places.describe("Where the route's name, or what a group adds to its routes' names, is"),
    target: places.describe("Where the router, function, module or file that a group mounts is"),
    module: places.describe("Where the module that a group adds to its controllers' names is"),
    controller: places.describe("Where the controller of a group's routes, or of a resource, is"),
    scope: z.enum(["collection", "member"]).describe("A group is this part of the resource around it"),
    isRoot: flag.describe("A group is a new router, whatever it is called on"),
    isGlobal: flag.describe("A group holds every router of the framework that nothing else mounts"),
    returnsReceiver: flag.describe("A group's result is the router that it was called on"),
    replacesPath: flag.describe("A group's path, if it has one, replaces that of the router that it mounts"),
    subtree: flag.describe("A path that ends in a slash matches all below it"),
    actions: word.describe("A resource's entry in `resources`"),
  })
  .partial()
  .required({ is: true, call: true });

const fileRule = z.strictObject({
  path: pattern.describe("Tests a file's path. Its groups are `root`, `route` and, if the name has one, `method`."),
  prefix: word.optional().describe("What comes before the route's path"),
  methods: z
    .union([z.literal("exports"), words])
    .describe("The methods, unless the name has one. With `exports`, each export that is named after a method."),
  handler: pattern.optional().describe("Tests a top-level name for being the handler. The default export is one."),
});

export const routesSchema = z
  .strictObject({
    rules: z.array(rule).describe("The first rule that fits a call decides what it is"),
    router: pattern.describe("Tests a receiver that the file does not create, such as a parameter, for being a router"),
    facade: pattern.describe("Tests a receiver for standing for the group around the call. `^$` allows having none."),
    wrapper: pattern.describe(
      "Functions that stand for their first argument in a `target`, such as Django's `include`",
    ),
    unless: pattern.describe("Tests a file's text for being a client that only looks like a server"),
    absolutePath: pattern.describe("Tests a decorator's path for ignoring its class's"),
    tokens: z.record(word, z.enum(["class", "function"])).describe("Maps a word in paths to the name that replaces it"),
    classDefault: word.describe("The path of a class that neither has one nor inherits one"),
    tokenSuffix: pattern.describe("Removed from those names"),
    resources: z.record(word, z.array(action)).describe("The sets of routes that a resource stands for"),
    classes: z
      .strictObject({ header: pattern, actions: word, parameter: word })
      .describe("A class whose header matches is a resource, at the path of the group that mounts it"),
    controllerSuffix: word.describe("Makes a class's name of a controller's in snake case, as in `users#show`"),
    defaultAction: word.describe("The method that serves a route whose handler is a class"),
    requestByName: pattern.describe("Its first group is the name of a route that the code asks for"),
    files: z.array(fileRule).describe("The routes that files are by their paths"),
    package: word.describe("The npm package that the `package.json` in `root` must depend on for `files` to apply"),
    parameterSegment: pattern.describe(
      "Folders in `route` that are the parameter in its first group, besides `[name]`",
    ),
    hiddenSegment: pattern.describe("Folders in `route` that add nothing to the path"),
  })
  .partial();

export type RouteRules = z.infer<typeof routesSchema>;
export type RouteRule = z.infer<typeof rule>;
export type ResourceAction = z.infer<typeof action>;
