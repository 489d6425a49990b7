/** Says how each application's routes are listed. */

export interface ListedRoute {
  method: string;
  path: string;
}

interface Listing {
  /** What the listing's authority is. */
  judge: string;
  /** Each is an interpreter, a program in `listings/` and its arguments, and prints routes on its last line. */
  commands: [string, string, ...string[]][];
  env?: Record<string, string>;
}

export const LISTINGS: Record<string, Listing> = {
  "ai-chatbot": { judge: "Next.js's file conventions", commands: [["node", "node.cjs", "next", "."]] },
  jellyfin: { judge: "Model-labelled", commands: [["python3", "model_labelled.py", "jellyfin"]] },
  koel: {
    judge: "Laravel's router",
    commands: [["php", "laravel.php", "routes/web.base.php", "routes/api.base.php", "routes/subsonic.php"]],
  },
  linkding: { judge: "Django's resolver", commands: [["python3", "django_routes.py", "bookmarks.settings.dev"]] },
  linkwarden: { judge: "Next.js's file conventions", commands: [["node", "node.cjs", "next", "apps/web"]] },
  lobsters: { judge: "Rails's route set", commands: [["ruby", "rails.rb"]] },
  mealie: {
    judge: "FastAPI's and Nuxt's routes",
    commands: [
      ["python3", "fastapi_routes.py", "mealie.app"],
      ["node", "node.cjs", "nuxt", "frontend"],
    ],
    // In production Mealie writes to /app/data, outside the copy.
    env: { PRODUCTION: "false" },
  },
  miniflux: { judge: "Model-labelled", commands: [["python3", "model_labelled.py", "miniflux"]] },
  "nestjs-prisma-starter": { judge: "NestJS's router", commands: [["node", "node.cjs", "nest", "src/main.ts"]] },
  "node-express-boilerplate": { judge: "Express's router", commands: [["node", "node.cjs", "express", "src/app.js"]] },
  "spring-petclinic": { judge: "Spring's mappings", commands: [["java", "SpringRoutes.java", "src/main/java"]] },
};
