using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Quadrille.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    internal sealed partial class LeaseRequest : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "request",
                table: "q_task",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0L);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "request",
                table: "q_task");
        }
    }
}
