using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Quadrille.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    internal sealed partial class LongRuns : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "spread",
                table: "q_run",
                type: "TEXT",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "q_part",
                columns: table => new
                {
                    message = table.Column<Guid>(type: "TEXT", nullable: false),
                    number = table.Column<int>(type: "INTEGER", nullable: false),
                    bytes = table.Column<byte[]>(type: "BLOB", nullable: false),
                    arrived_at = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_part", x => new { x.message, x.number });
                });

            migrationBuilder.CreateTable(
                name: "q_progress",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    result = table.Column<byte[]>(type: "BLOB", nullable: false),
                    state = table.Column<byte[]>(type: "BLOB", nullable: true),
                    slices = table.Column<int>(type: "INTEGER", nullable: true),
                    counted_until = table.Column<DateTime>(type: "TEXT", nullable: true),
                    lineage = table.Column<Guid>(type: "TEXT", nullable: true),
                    worker = table.Column<string>(type: "TEXT", nullable: false),
                    cpu_model = table.Column<string>(type: "TEXT", nullable: false),
                    objective = table.Column<double>(type: "REAL", nullable: true),
                    bound = table.Column<double>(type: "REAL", nullable: true),
                    gap = table.Column<double>(type: "REAL", nullable: true),
                    seconds = table.Column<double>(type: "REAL", nullable: false),
                    nodes = table.Column<long>(type: "INTEGER", nullable: false),
                    open_subtrees = table.Column<long>(type: "INTEGER", nullable: true),
                    share_done = table.Column<double>(type: "REAL", nullable: true),
                    least_seconds_left = table.Column<double>(type: "REAL", nullable: true),
                    most_seconds_left = table.Column<double>(type: "REAL", nullable: true),
                    solution = table.Column<string>(type: "TEXT", nullable: true),
                    permutation = table.Column<string>(type: "TEXT", nullable: true),
                    updated_at = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_progress", x => x.run_id);
                    table.ForeignKey(
                        name: "fk_q_progress_q_run_run_id",
                        column: x => x.run_id,
                        principalTable: "q_run",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_slice",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    frontier = table.Column<byte[]>(type: "BLOB", nullable: false),
                    subtrees = table.Column<int>(type: "INTEGER", nullable: false),
                    share = table.Column<double>(type: "REAL", nullable: false),
                    bound = table.Column<double>(type: "REAL", nullable: false),
                    run_bound = table.Column<double>(type: "REAL", nullable: false),
                    moves = table.Column<long>(type: "INTEGER", nullable: true),
                    counted_lease = table.Column<int>(type: "INTEGER", nullable: false),
                    counted_nodes = table.Column<long>(type: "INTEGER", nullable: false),
                    counted_iterations = table.Column<long>(type: "INTEGER", nullable: false),
                    counted_cpu_seconds = table.Column<double>(type: "REAL", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_slice", x => x.id);
                    table.ForeignKey(
                        name: "fk_q_slice_q_task_id",
                        column: x => x.id,
                        principalTable: "q_task",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_q_progress_lineage",
                table: "q_progress",
                column: "lineage");

            migrationBuilder.CreateIndex(
                name: "ix_q_slice_run_id_bound",
                table: "q_slice",
                columns: new[] { "run_id", "bound" });

            migrationBuilder.Sql(ViewScripts.ForSqlite("Views2.sql"));
        }
    }
}
