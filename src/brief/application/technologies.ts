/** Lists the frameworks, databases and tools that a brief names. This is data: `stack.ts` and `commands.ts` apply it. */

/** A command applies when a file's path, from its package's folder, and its text match. */
export interface StandardCommand {
  file: RegExp;
  text?: RegExp;
  /** `$1` is the path's first group, and `{module}` is the file as Python imports it. */
  command: string;
}

export interface Technology {
  name: string;
  /** The dependencies that show it, separated by spaces. A closing star stands for any rest. */
  packages?: string;
  /** Matches a file that only an application has, as opposed to a library. `markerText` must then match its text. */
  marker?: RegExp;
  markerText?: RegExp;
  /** Matches the text of a file of routes, for a framework, or of a configuration file, for the rest. */
  text?: RegExp;
  /** The technologies that it is built on, and that then go without saying. */
  covers?: string[];
  /** Matches its views, for a front end, or its schema, for data access and protocols. */
  files?: RegExp;
  /** Matches code that reads or writes the database through it. */
  query?: RegExp;
  /** The first that applies is given. */
  run?: StandardCommand[];
  test?: StandardCommand[];
}

const GO_RUN = [
  { file: /^main\.go$/, command: "go run ." },
  { file: /^(cmd\/(?:server|api|web|app))\/main\.go$/, command: "go run ./$1" },
  { file: /^(cmd(?:\/[^/]+)?)\/main\.go$/, command: "go run ./$1" },
];
const CARGO_RUN = [{ file: /^src\/main\.rs$/, command: "cargo run" }];
const PYTHON_MAIN = /^(?:\w+\/){0,2}(?:main|app|server|[aw]sgi)\.py$/;

const jvmRun = (goal: string, task: string): StandardCommand[] => [
  { file: /^mvnw$/, command: `./mvnw ${goal}` },
  { file: /^gradlew$/, command: `./gradlew ${task}` },
  { file: /^pom\.xml$/, command: `mvn ${goal}` },
  { file: /^build\.gradle(?:\.kts)?$/, command: `gradle ${task}` },
];

export const FRAMEWORKS: Technology[] = [
  {
    name: "Spring Boot",
    packages: "spring-boot-starter-web*",
    marker: /(?:Application|App)\.(?:java|kt)$/,
    markerText: /^@SpringBootApplication/m,
    covers: ["Spring"],
    run: jvmRun("spring-boot:run", "bootRun"),
  },
  {
    name: "Spring",
    packages: "spring-webmvc spring-webflux",
    text: /\borg\.springframework\.web\b|@(?:Request|Get|Post)Mapping\b/,
  },
  {
    name: "Quarkus",
    packages: "quarkus-rest*",
    marker: /(?:^|\/)application\.properties$/,
    markerText: /^quarkus\./m,
    run: jvmRun("quarkus:dev", "quarkusDev"),
  },
  {
    name: "Micronaut",
    packages: "micronaut-http-server*",
    marker: /Application\.java$/,
    markerText: /\bMicronaut\.run\(/,
    run: jvmRun("mn:run", "run"),
  },
  {
    name: "Ktor",
    packages: "ktor-server*",
    marker: /Application\.kt$/,
    markerText: /\bEngineMain\b|\bembeddedServer\(/,
    text: /\bio\.ktor\.server\b/,
  },
  {
    name: "ASP.NET Core",
    marker: /\.[cf]sproj$/,
    markerText: /Sdk="Microsoft\.NET\.Sdk\.Web"/,
    text: /\bMicrosoft\.AspNetCore\b|\bWebApplication\.Create/,
    run: [{ file: /^[^/]+\.[cf]sproj$/, text: /Microsoft\.NET\.Sdk\.Web/, command: "dotnet run" }],
    test: [{ file: /^[^/]+\.slnx?$/, command: "dotnet test" }],
  },
  {
    name: "Rails",
    packages: "rails railties",
    marker: /(?:^|\/)config\/application\.rb$/,
    markerText: /Rails::Application/,
    run: [
      { file: /^bin\/dev$/, command: "bin/dev" },
      { file: /^bin\/rails$/, command: "bin/rails server" },
    ],
    test: [
      { file: /^spec\/(?:rails|spec)_helper\.rb$/, command: "bundle exec rspec" },
      { file: /^test\/test_helper\.rb$/, command: "bin/rails test" },
    ],
  },
  {
    name: "Sinatra",
    packages: "sinatra",
    marker: /(?:^|\/)(?:app|server)\.rb$/,
    markerText: /^require ["']sinatra/m,
    run: [{ file: /^config\.ru$/, command: "bundle exec rackup" }],
  },
  {
    name: "Laravel",
    packages: "laravel/framework",
    marker: /(?:^|\/)artisan$/,
    covers: ["Symfony"],
    run: [{ file: /^artisan$/, command: "php artisan serve" }],
    test: [{ file: /^phpunit\.xml(?:\.dist)?$/, command: "php artisan test" }],
  },
  {
    name: "Symfony",
    packages: "symfony/framework-bundle",
    marker: /(?:^|\/)config\/bundles\.php$/,
    run: [{ file: /^public\/index\.php$/, command: "symfony server:start" }],
    test: [{ file: /^phpunit(?:\.dist)?\.xml(?:\.dist)?$/, command: "vendor/bin/phpunit" }],
  },
  {
    name: "Django",
    packages: "django",
    marker: /(?:^|\/)manage\.py$/,
    markerText: /django/i,
    text: /^from django\b/m,
    run: [{ file: /^((?:[^/]+\/)?manage\.py)$/, command: "python $1 runserver" }],
    test: [
      { file: /^(?:pytest\.ini|(?:[^/]+\/){0,2}conftest\.py)$/, command: "pytest" },
      { file: /^((?:[^/]+\/)?manage\.py)$/, command: "python $1 test" },
    ],
  },
  { name: "Django REST framework", packages: "djangorestframework" },
  {
    name: "FastAPI",
    packages: "fastapi",
    text: /^(?:from|import) fastapi\b/m,
    run: [{ file: PYTHON_MAIN, text: /^app(?:: \w+)? = FastAPI\(/m, command: "uvicorn {module}:app" }],
  },
  {
    name: "Flask",
    packages: "flask",
    text: /^(?:from|import) flask\b/m,
    run: [
      {
        file: /^(?:\w+\/)?\w+\.py$/,
        text: /^app = (?:Flask|create_app)\(|^def create_app\(/m,
        command: "flask --app {module} run",
      },
    ],
  },
  { name: "Litestar", packages: "litestar" },
  { name: "NestJS", packages: "@nestjs/core", marker: /(?:^|\/)nest-cli\.json$/, covers: ["Express", "Fastify"] },
  { name: "Next.js", packages: "next", marker: /(?:^|\/)next\.config\.[cm]?[jt]s$/ },
  { name: "Nuxt", packages: "nuxt", marker: /(?:^|\/)nuxt\.config\.[cm]?[jt]s$/ },
  { name: "SvelteKit", packages: "@sveltejs/kit", marker: /(?:^|\/)src\/hooks\.server\.[jt]s$/ },
  { name: "Remix", packages: "@remix-run/node @remix-run/cloudflare", marker: /(?:^|\/)remix\.config\.[cm]?js$/ },
  { name: "React Router", marker: /(?:^|\/)react-router\.config\.[jt]s$/ },
  { name: "Astro", marker: /(?:^|\/)astro\.config\.[cm]?[jt]s$/ },
  { name: "AdonisJS", packages: "@adonisjs/core", marker: /(?:^|\/)adonisrc\.ts$/ },
  { name: "Express", packages: "express", text: /["']express["']/ },
  { name: "Fastify", packages: "fastify", text: /["']fastify["']/ },
  { name: "Koa", packages: "koa", text: /["'](?:koa|@koa\/router|koa-router)["']/ },
  { name: "Hono", packages: "hono", text: /["']hono["']/ },
  { name: "hapi", packages: "@hapi/hapi" },
  { name: "Elysia", packages: "elysia" },
  { name: "Gin", packages: "gin-gonic/gin", covers: ["net/http"], run: GO_RUN },
  { name: "chi", packages: "go-chi/chi", covers: ["net/http"], run: GO_RUN },
  { name: "Echo", packages: "labstack/echo", covers: ["net/http"], run: GO_RUN },
  { name: "Fiber", packages: "gofiber/fiber", covers: ["net/http"], run: GO_RUN },
  { name: "gorilla/mux", packages: "gorilla/mux", covers: ["net/http"], run: GO_RUN },
  { name: "net/http", text: /"net\/http"/, run: GO_RUN },
  { name: "axum", packages: "axum", run: CARGO_RUN },
  {
    name: "Actix Web",
    packages: "actix-web",
    marker: /(?:^|\/)src\/main\.rs$/,
    markerText: /\bHttpServer::new\(/,
    run: CARGO_RUN,
  },
  {
    name: "Rocket",
    packages: "rocket",
    marker: /(?:^|\/)src\/main\.rs$/,
    markerText: /#\[(?:rocket::)?launch\]|#\[rocket::main\]/,
    run: CARGO_RUN,
  },
  {
    name: "Phoenix",
    packages: "phoenix",
    marker: /(?:^|\/)lib\/\w+_web\/endpoint\.ex$/,
    run: [{ file: /^mix\.exs$/, command: "mix phx.server" }],
  },
];

/** These serve an API at one address, so its operations are not among the routes. */
export const PROTOCOLS: Technology[] = [
  {
    name: "GraphQL",
    packages: `@nestjs/graphql @apollo/server apollo-server* graphql-yoga mercurius graphene* strawberry-graphql ariadne
      99designs/gqlgen spring-boot-starter-graphql hotchocolate* nuwave/lighthouse async-graphql absinthe`,
    files: /(?:^|\/)schema\.(?:graphql|gql)$|\.graphqls$|resolvers?\.\w+$/i,
  },
  { name: "tRPC", packages: "@trpc/server", files: /(?:^|\/)routers\/.*\.ts$/ },
];

/** Writes the ways in which configuration chooses a database: an address, an engine, an adapter or an image. */
const chosen = (names: string): RegExp =>
  new RegExp(
    String.raw`\b(?:jdbc:(?:${names}):|(?:${names})(?:\+\w+)?:\/\/|db\.backends\.(?:${names})|` +
      String.raw`(?:provider|adapter|dialect|DB_CONNECTION)["']? *[:=,] *["']?(?:${names})\b|` +
      String.raw`image: *["']?(?:[\w.-]+\/)*(?:${names})(?![\w/-]))`,
    "i",
  );

export const DATABASES: Technology[] = [
  {
    name: "PostgreSQL",
    packages: `pg postgres pg-promise @vercel/postgres @neondatabase/serverless psycopg* asyncpg postgresql lib/pq
      jackc/pgx gorm.io/driver/postgres npgsql* tokio-postgres postgrex`,
    text: chosen("postgres|postgresql|pgsql|postgis"),
  },
  {
    name: "MySQL",
    packages: `mysql mysql2 trilogy mysqlclient pymysql aiomysql mysql-connector* go-sql-driver/mysql
      gorm.io/driver/mysql mysqlconnector pomelo.entityframeworkcore.mysql myxql`,
    text: chosen("mysql|mysql2|trilogy"),
  },
  { name: "MariaDB", packages: "mariadb mariadb-java-client", text: chosen("mariadb") },
  {
    name: "SQLite",
    packages: `sqlite3 better-sqlite3 @libsql/client aiosqlite sqlite-jdbc mattn/go-sqlite3 modernc.org/sqlite
      gorm.io/driver/sqlite glebarez/sqlite microsoft.data.sqlite* microsoft.entityframeworkcore.sqlite* rusqlite
      ecto_sqlite3`,
    text: chosen("sqlite|sqlite3"),
  },
  {
    name: "SQL Server",
    packages: "mssql tedious mssql-jdbc pymssql microsoft.data.sqlclient microsoft.entityframeworkcore.sqlserver",
    text: chosen("sqlserver|sqlsrv|mssql"),
  },
  { name: "Oracle", packages: "oracledb ojdbc* oracle.manageddataaccess*" },
  { name: "H2", packages: "h2", text: chosen("h2") },
  {
    name: "MongoDB",
    packages: `mongodb mongoose mongoid pymongo motor beanie mongoengine spring-boot-starter-data-mongodb*
      go.mongodb.org/mongo-driver mongodb.driver`,
    text: chosen("mongo|mongodb"),
  },
  { name: "DynamoDB", packages: "@aws-sdk/client-dynamodb dynamoose pynamodb" },
  { name: "ClickHouse", packages: "@clickhouse/client clickhouse-driver clickhouse-connect clickhouse/clickhouse-go" },
  { name: "Supabase", packages: "@supabase/supabase-js", query: /\.from\(["']\w+["']\)/ },
];

export const DATA_ACCESS: Technology[] = [
  {
    name: "Prisma",
    packages: "@prisma/client",
    files: /\.prisma$/,
    query: /\.\w+\.(?:find(?:Many|First|Unique)\w*|(?:create|update|delete)Many|upsert)\(|\bprisma\.\w+\.\w+\(/,
  },
  {
    name: "Drizzle",
    packages: "drizzle-orm",
    query: /\b(?:db|tx)\s*\.(?:select\w*|insert|update|delete)\(|\bdb\.query\.\w+\.find/,
  },
  { name: "TypeORM", packages: "typeorm", query: /[rR]epo(?:sitory)?\s*\.(?:find\w*|save|insert|update|delete)\(/ },
  { name: "MikroORM", packages: "@mikro-orm/core", query: /\bem\.(?:find\w*|persist\w*|flush)\(/ },
  { name: "Sequelize", packages: "sequelize", query: /\b[A-Z]\w+\.(?:find(?:All|One|ByPk)|create|destroy)\(/ },
  {
    name: "Mongoose",
    packages: "mongoose",
    query: /\b[A-Z]\w+\.(?:find(?:One|ById)\w*|create|(?:update|delete)(?:One|Many))\(/,
  },
  { name: "Knex", packages: "knex", query: /\bknex[(.]/ },
  { name: "Kysely", packages: "kysely", query: /\.(?:selectFrom|insertInto|updateTable|deleteFrom)\(/ },
  { name: "SQLModel", packages: "sqlmodel", covers: ["SQLAlchemy"], query: /\bsession\.(?:exec|add|get|delete)\(/ },
  {
    name: "SQLAlchemy",
    packages: "sqlalchemy flask-sqlalchemy",
    query: /\b(?:session|db)\.(?:execute|query|add|scalars?|commit)\(|\b[A-Z]\w+\.query\./,
  },
  { name: "Django's ORM", packages: "django", query: /\.objects\.\w+\(|\.save\(\)/ },
  {
    name: "Active Record",
    packages: "rails activerecord",
    files: /(?:^|\/)db\/(?:schema\.rb|structure\.sql)$/,
    query: /\b[A-Z]\w+\s*\.(?:where|find|find_by|create|joins|includes)\b|\.(?:save|update|destroy)!?(?!\w)/,
  },
  {
    name: "Eloquent",
    packages: "laravel/framework illuminate/database",
    query: /\b[A-Z]\w+::(?:query|where|find|findOrFail|create)\(|\bDB::table\(|->save\(\)/,
  },
  { name: "Doctrine", packages: "doctrine/orm", query: /->(?:persist|flush|createQueryBuilder|findOneBy|findBy)\(/ },
  {
    name: "Spring Data JPA",
    packages: "spring-boot-starter-data-jpa spring-data-jpa",
    covers: ["Hibernate"],
    query: /\.(?:save(?:All|AndFlush)?|find(?:All|By)\w*|deleteBy\w+)\(/,
  },
  { name: "Hibernate", packages: "hibernate-core quarkus-hibernate-orm*", query: /\.(?:persist|createQuery)\(/ },
  { name: "MyBatis", packages: "mybatis*", query: /Mapper\.(?:select|insert|update|delete)\w*\(/ },
  { name: "jOOQ", packages: "jooq spring-boot-starter-jooq", query: /\.(?:selectFrom|insertInto)\(/ },
  {
    name: "Entity Framework Core",
    packages: "microsoft.entityframeworkcore* npgsql.entityframeworkcore*",
    files: /(?:Db|Data)Context\.cs$/,
    query: /\.SaveChanges(?:Async)?\(|\b_?(?:db|dbContext)\.[A-Z]\w+\s*\./,
  },
  { name: "Dapper", packages: "dapper" },
  {
    name: "GORM",
    packages: "gorm.io/gorm jinzhu/gorm",
    query: /\b(?:db|DB|tx)\.(?:Where|Create|First|Find|Save|Model)\(/,
  },
  { name: "ent", packages: "entgo.io/ent" },
  { name: "sqlx", packages: "sqlx jmoiron/sqlx" },
  {
    name: "Diesel",
    packages: "diesel",
    files: /(?:^|\/)schema\.rs$/,
    query: /\bdiesel::(?:insert_into|update|delete)/,
  },
  { name: "SeaORM", packages: "sea-orm" },
  { name: "Ecto", packages: "ecto_sql", query: /\bRepo\.\w+/ },
];

/** Matches SQL that is written out, whatever runs it, and captures the table. */
export const SQL_STATEMENT =
  /\b(?:INSERT\s+INTO|DELETE\s+FROM|UPDATE(?=\s+\S+\s+SET\b)|SELECT\s[^;]{1,3000}?\sFROM)\s+["`[]?(?:\w+["`\]]?\.["`[]?)?(\w+)/;

export const FRONT_ENDS: Technology[] = [
  { name: "React Native", packages: "react-native", files: /\.[jt]sx$/ },
  { name: "React", packages: "react next", files: /\.[jt]sx$/ },
  { name: "Vue", packages: "vue nuxt", files: /\.vue$/ },
  { name: "Svelte", packages: "svelte", files: /\.svelte$/ },
  { name: "Angular", packages: "@angular/core", files: /\.component\.(?:ts|html)$/ },
  { name: "Solid", packages: "solid-js", files: /\.[jt]sx$/ },
  { name: "Preact", packages: "preact", files: /\.[jt]sx$/ },
  { name: "Ember", packages: "ember-source" },
  { name: "Lit", packages: "lit" },
  { name: "Turbo", packages: "@hotwired/turbo* turbo-rails" },
  { name: "Stimulus", packages: "@hotwired/stimulus stimulus-rails" },
  { name: "htmx", packages: "htmx.org django-htmx" },
  { name: "Alpine.js", packages: "alpinejs" },
  { name: "Livewire", packages: "livewire/livewire" },
  {
    name: "Thymeleaf templates",
    packages: "thymeleaf* spring-boot-starter-thymeleaf",
    files: /\/templates\/.*\.html$/,
  },
  { name: "ERB templates", files: /\.html\.erb$/ },
  { name: "Haml templates", files: /\.haml$/ },
  { name: "Slim templates", files: /\.slim$/ },
  { name: "Blade templates", files: /\.blade\.php$/ },
  { name: "Twig templates", files: /\.twig$/ },
  { name: "Razor", files: /\.(?:cshtml|razor)$/ },
  { name: "JSP", files: /\.jsp$/ },
  { name: "HEEx templates", files: /\.heex$/ },
  { name: "EJS templates", files: /\.ejs$/ },
  { name: "Pug templates", files: /\.(?:pug|jade)$/ },
  { name: "Handlebars templates", files: /\.(?:hbs|handlebars)$/ },
  { name: "templ", files: /\.templ$/ },
  { name: "HTML templates", files: /(?:^|\/)(?:templates?|views)\/.*\.(?:html|gohtml|tmpl|jinja2?|j2|njk)$/ },
];

/** A package with a front end is an application by itself when it has one of these. */
export const ENTRY_PAGES = ["index.html", "public/index.html", "src/index.html", "src/app.html"];

/** Matches the files in which a database may be chosen. */
export const CONFIGURATION_FILE =
  /(?:^|\/)(?:\.env[^/]*|[^/]*\.prisma|(?:docker-)?compose[^/]*\.ya?ml|application[^/]*\.(?:properties|ya?ml)|database\.(?:ya?ml[^/]*|php)|(?:drizzle\.config|knexfile)\.\w+|alembic\.ini|(?:(?:settings|config)\/[^/]+|settings|config|database|db)\.py)$/;

/** Python's commands are run through the tool whose lock file the package has. */
export const PYTHON_RUNNERS = {
  "uv.lock": "uv run",
  "poetry.lock": "poetry run",
  "pdm.lock": "pdm run",
  "Pipfile.lock": "pipenv run",
};
