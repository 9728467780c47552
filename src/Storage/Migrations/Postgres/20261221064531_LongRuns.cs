using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Quadrille.Storage.Migrations.Postgres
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
                type: "text",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "q_part",
                columns: table => new
                {
                    message = table.Column<Guid>(type: "uuid", nullable: false),
                    number = table.Column<int>(type: "integer", nullable: false),
                    bytes = table.Column<byte[]>(type: "bytea", nullable: false),
                    arrived_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_part", x => new { x.message, x.number });
                });

            migrationBuilder.CreateTable(
                name: "q_progress",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    result = table.Column<byte[]>(type: "bytea", nullable: false),
                    state = table.Column<byte[]>(type: "bytea", nullable: true),
                    slices = table.Column<int>(type: "integer", nullable: true),
                    counted_until = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    lineage = table.Column<Guid>(type: "uuid", nullable: true),
                    worker = table.Column<string>(type: "text", nullable: false),
                    cpu_model = table.Column<string>(type: "text", nullable: false),
                    objective = table.Column<double>(type: "double precision", nullable: true),
                    bound = table.Column<double>(type: "double precision", nullable: true),
                    gap = table.Column<double>(type: "double precision", nullable: true),
                    seconds = table.Column<double>(type: "double precision", nullable: false),
                    nodes = table.Column<long>(type: "bigint", nullable: false),
                    open_subtrees = table.Column<long>(type: "bigint", nullable: true),
                    share_done = table.Column<double>(type: "double precision", nullable: true),
                    least_seconds_left = table.Column<double>(type: "double precision", nullable: true),
                    most_seconds_left = table.Column<double>(type: "double precision", nullable: true),
                    solution = table.Column<string>(type: "text", nullable: true),
                    permutation = table.Column<string>(type: "text", nullable: true),
                    updated_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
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
                    id = table.Column<long>(type: "bigint", nullable: false),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    frontier = table.Column<byte[]>(type: "bytea", nullable: false),
                    subtrees = table.Column<int>(type: "integer", nullable: false),
                    share = table.Column<double>(type: "double precision", nullable: false),
                    bound = table.Column<double>(type: "double precision", nullable: false),
                    run_bound = table.Column<double>(type: "double precision", nullable: false),
                    moves = table.Column<long>(type: "bigint", nullable: true),
                    counted_lease = table.Column<int>(type: "integer", nullable: false),
                    counted_nodes = table.Column<long>(type: "bigint", nullable: false),
                    counted_iterations = table.Column<long>(type: "bigint", nullable: false),
                    counted_cpu_seconds = table.Column<double>(type: "double precision", nullable: false)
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

            migrationBuilder.Sql(ViewScripts.ForPostgres("Views2.sql"));
        }
    }
}
