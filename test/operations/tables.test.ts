import { expect, test } from "vitest";
import { writeFiles } from "../support/files.ts";
import { cited, project } from "../support/server.ts";

const FORMS = {
  "sql/migrations/2_a.up.sql": `CREATE TABLE IF NOT EXISTS public."plain" (
  id int, -- the key, first
  price numeric(10, 2) DEFAULT ',', key text, old text, gone text,
  PRIMARY KEY (id), KEY by_price (price), CONSTRAINT c CHECK (id > 0)
);
CREATE TABLE before (a int);
`,
  "sql/migrations/10_b.up.sql": `ALTER TABLE plain ADD COLUMN added int, DROP gone, ADD CONSTRAINT u UNIQUE (id);
ALTER TABLE plain RENAME COLUMN old TO fresh;
ALTER TABLE before RENAME TO renamed;
-- +goose Down
DROP TABLE plain;
`,
  "sql/migrations/10_b.down.sql": "ALTER TABLE plain DROP added;\n",
  "go/migrations.go": `package db
var steps = []string{
	\`CREATE TABLE in_go (id int, name text)\`,
	"ALTER TABLE in_go ADD COLUMN size int",
}
`,
  "go/model.go": `package db
type Invoice struct {
	gorm.Model
	TotalCents int
	Note string \`gorm:"column:remark"\`
	Lines []Line
}
func (Invoice) TableName() string { return "bills" }
`,
  "db/migrate/20200101_create.rb": `class Create < ActiveRecord::Migration[7.0]
  def up
    create_table :people do |t|
      t.string :first, :last
      t.references :owner, polymorphic: true
      t.timestamps
      t.index :first
    end
    rename_column :people, :last, :family
    change_table(:people) { |t| t.remove :first }
  end
  def down
    drop_table :people
  end
end
`,
  "app/models/person.rb": "class Person < ApplicationRecord\nend\n",
  "database/migrations/2020_01_01_create.php": `<?php
return new class extends Migration {
  public function up(): void {
    Schema::create('categories', function (Blueprint $table) {
      $table->id();
      $table->string('name')->index();
      $table->foreignIdFor(ShopOwner::class);
      $table->softDeletes();
      $table->text('gone');
      $table->unique('name');
    });
    Schema::table('categories', fn (Blueprint $table) => $table->dropColumn(['gone']));
  }
  public function down(): void { Schema::dropIfExists('categories'); }
};
`,
  "app/Models/Category.php": "<?php\nclass Category extends Model {}\n",
  "blog/models.py": `from django.db import models
class Stamped(models.Model):
    created = models.DateTimeField()
    class Meta:
        abstract = True
class Article(Stamped):
    author = models.ForeignKey("User")
    tags = models.ManyToManyField("Tag")
class Legacy(models.Model):
    code = models.CharField(db_column="CODE")
    class Meta:
        db_table = "old_things"
`,
  "alembic/versions/b_first.py": `from alembic import op
revision = "b"
down_revision = None
def upgrade():
    op.create_table("jobs", sa.Column("id"), sa.Column("state"), sa.PrimaryKeyConstraint("nothing"))
def downgrade():
    op.drop_table("jobs")
`,
  "alembic/versions/a_second.py": `from alembic import op
revision = "a"
down_revision = "b"
def upgrade():
    with op.batch_alter_table("jobs") as batch:
        batch.add_column(sa.Column("tries"))
        batch.alter_column("state", new_column_name="status")
`,
  "py/job.py": `from sqlalchemy import Column
class Job(Base):
    __tablename__ = "jobs"
    status = Column(String)
    unmigrated: Mapped[int] = mapped_column()
    owner = relationship("User")
`,
  "jvm/Visit.java": `import jakarta.persistence.*;
@Entity
@Table(name = "visits")
class Visit {
  private static final long serialVersionUID = 1;
  @Id Long id;
  @Column(name = "visit_date") private LocalDate date;
  @ManyToOne Pet pet;
  @OneToMany List<Note> notes;
  private String longName;
}
`,
  "jvm/Vet.kt": `import jakarta.persistence.Entity\n@Entity\nclass Vet(@Id val id: Long, val firstName: String)\n`,
  "net/Context.cs": "class Context : DbContext {\n  public DbSet<Blog> Blogs { get; set; }\n}\n",
  "net/Blog.cs": "class Blog {\n  public int Id { get; set; }\n  public List<Post> Posts { get; set; }\n}\n",
  "net/Migrations/20200101_Init.cs": `class Init : Migration {
  void Up(MigrationBuilder migrationBuilder) {
    migrationBuilder.CreateTable(name: "Carts", columns: table => new { Id = table.Column<int>(), Sum = table.Column<int>() });
    migrationBuilder.RenameColumn(name: "Sum", table: "Carts", newName: "Total");
  }
  void Down(MigrationBuilder migrationBuilder) { migrationBuilder.DropTable(name: "Carts"); }
}
`,
  "js/photo.ts": `import { Entity } from "typeorm";
@Entity()
export class PhotoAlbum {
  @PrimaryGeneratedColumn() id: number;
  @Column({ name: "album_title" })
  title: string;
  @ManyToOne(() => User, (user) => user.albums) user: User;
  @OneToMany(() => Photo, (photo) => photo.album) photos: Photo[];
}
`,
  "js/migrations/1-typeorm.ts": `import { Table } from "typeorm";
export class A {
  async up(queryRunner) {
    await queryRunner.createTable(new Table({ name: "answers", columns: [{ name: "id" }] }));
    await queryRunner.addColumn("answers", new TableColumn({ name: "text" }));
    await queryRunner.query(\`ALTER TABLE "answers" ADD "votes" integer\`);
  }
  async down(queryRunner) { await queryRunner.query(\`DROP TABLE "answers"\`); }
}
`,
  "js/migrations/2-knex.js": `exports.up = (knex) => knex.schema
  .createTable("shelves", (table) => { table.increments(); table.string("label"); })
  .createTable("boxes", (table) => { table.integer("size"); });
exports.down = (knex) => knex.schema.dropTable("shelves");
`,
  "js/migrations/3-sequelize.js": `module.exports = {
  up: (queryInterface) => queryInterface.createTable("Tasks", { id: {}, title: {} }),
  down: (queryInterface) => queryInterface.dropTable("Tasks"),
};
`,
  "js/task.js": `const Task = sequelize.define("Task", { title: DataTypes.STRING });\n`,
  "js/drizzle.ts": `import { pgTable } from "drizzle-orm/pg-core";
export const seat = pgTable("seats", { id: serial(), rowName: text("row_name").notNull() });
`,
  "js/token.js": `const schema = new mongoose.Schema({ value: String, user: { type: ObjectId } });
const Token = mongoose.model("Token", schema);
`,
  "prisma/schema.prisma": `model Member {
  id Int @id
  fullName String @map("full_name")
  badges Badge[]
  @@map("members")
}
model Badge {
  memberId Int
  member Member @relation(fields: [memberId], references: [id])
}
`,
  "js/members.ts": "export function everyone() {\n  return prisma.member.findMany();\n}\n",
};

const EXPECTED: Record<string, [columns: string, ...others: string[]]> = {
  plain: ["id, price, key, fresh, added", "adds added, drops gone"],
  renamed: ["a"],
  before: ["a", "It no longer exists: #sql/migrations/10_b.up.sql:3 renames before to renamed"],
  in_go: ["id, name, size"],
  bills: ["id, created_at, updated_at, deleted_at, total_cents, remark", "Model: `Invoice`"],
  people: ["id, family, owner_type, owner_id, created_at, updated_at", "Model: `Person`"],
  Person: ["id, family, owner_type, owner_id, created_at, updated_at", "class Person"],
  categories: ["id, name, shop_owner_id, deleted_at", "Model: `Category`"],
  blog_article: ["created, author_id", "has at least"],
  old_things: ["CODE"],
  jobs: ["id, status, tries", "Only its model has: unmigrated\n"],
  visits: ["id, visit_date, pet_id, long_name"],
  "table vet": ["id, first_name"],
  Blogs: ["Id", "Model: `Blog` #net/Blog.cs:1"],
  Carts: ["Id, Total"],
  photo_album: ["id, album_title, userId"],
  answers: ["id, text, votes"],
  shelves: ["id, label"],
  boxes: ["size"],
  Tasks: ["id, title", "Model: `Task`"],
  seats: ["id, row_name", "Model: `seat`"],
  tokens: ["value, user", "Model: `Token`"],
  members: ["id, full_name", "`everyone` #js/members.ts:2"],
  Member: ["id, full_name", "The table members"],
  Badge: ["memberId"],
};

test("each schema, migration and model gives its table's columns of today", async () => {
  const { json, serve } = project(FORMS);
  await json("scan");
  const server = await serve();
  expect(await server.ask("columns of people", { max_tokens: 200 })).toContain("created_at, updated_at\n");
  for (const [symbol, [columns, ...others]] of Object.entries(EXPECTED)) {
    const answer = await server.call("get_symbol", { symbol }).catch(String);
    expect.soft(/^The table .*?: (.*)$/m.exec(answer)?.[1] ?? answer, symbol).toBe(columns);
    for (const part of others) expect.soft(answer, symbol).toContain(part);
  }
});

test("a table is asked about, traced and noted like any symbol, and follows new migrations", async () => {
  const { root, serve } = project({
    "db/schema.rb": `ActiveRecord::Schema.define do\n  create_table "stories" do |t|\n    t.string "title"\n  end\nend\n`,
    "app/models/story.rb": "class Story < ApplicationRecord\n  def self.hot\n  end\nend\n",
    "app/models/user.rb": "class User\n  def stories\n    Story.hot\n  end\nend\n",
    "app/stats.rb": `def total\n  # Counts FROM stories\n  run("SELECT count(*) FROM stories")\nend\n`,
    "migrations/1.sql": "CREATE TABLE votes (id int);\n",
  });
  const server = await serve();
  await server.call("scan_workspace");
  for (const question of ["which columns does stories have", "Story model fields", "schema of the story table"]) {
    const answer = await server.ask(question);
    expect(cited(answer).slice(0, 2)).toEqual(["stories db/schema.rb:2", "Story app/models/story.rb:1"]);
    expect(answer).toContain("2 columns: id, title");
  }
  expect(await server.ask("how are hot stories chosen")).not.toContain("2 columns");
  expect(cited(await server.ask("title", { kind: "table" }))).toEqual(["stories db/schema.rb:2"]);
  expect(await server.call("get_symbol", { symbol: "db/schema.rb" })).toContain("`stories` #db/schema.rb:2 id, title");
  expect(await server.call("get_symbol", { symbol: "stories" })).toContain("of the name: `User.stories`");

  const impact = await server.call("trace_symbol", { symbol: "stories", direction: "impact" });
  expect(impact).toContain("`Story` #app/models/story.rb:1 uses");
  expect(impact).toContain("`total` #app/stats.rb:1 uses at #app/stats.rb:3\n");
  expect(impact).toMatch(/dependents.*\n {2}`User.stories`/);

  await server.call("save_to_memory", { content: "Rows of `stories` are never deleted." });
  expect(await server.call("get_symbol", { symbol: "stories" })).toContain("never deleted");

  writeFiles(root, { "migrations/2.sql": "ALTER TABLE votes ADD reason text;\n" });
  await server.call("scan_workspace");
  expect(await server.call("get_symbol", { symbol: "votes" })).toContain("2 columns today: id, reason");
  expect(await server.ask("which migration added the reason column to votes")).toMatch(
    /^`votes` #migrations\/2.sql:1/m,
  );
});
