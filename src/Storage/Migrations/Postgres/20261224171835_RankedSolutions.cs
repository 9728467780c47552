using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Quadrille.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    internal sealed partial class RankedSolutions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "solutions",
                table: "q_run",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "start",
                table: "q_run",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "start_ones",
                table: "q_run",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "variable_values",
                table: "q_result",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "variable_values",
                table: "q_progress",
                type: "text",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "q_runner_up",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    rank = table.Column<int>(type: "integer", nullable: false),
                    objective = table.Column<double>(type: "double precision", nullable: false),
                    solution = table.Column<string>(type: "text", nullable: false),
                    permutation = table.Column<string>(type: "text", nullable: true),
                    variable_values = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_runner_up", x => new { x.run_id, x.rank });
                    table.ForeignKey(
                        name: "fk_q_runner_up_q_result_run_id",
                        column: x => x.run_id,
                        principalTable: "q_result",
                        principalColumn: "run_id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.Sql(ViewScripts.ForPostgres("Views4.sql"));
        }
    }
}
