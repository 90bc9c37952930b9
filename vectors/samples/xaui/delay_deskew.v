// Deskew by delay lines, on one clock. It spends an ||A|| on measuring the skew, by how long ago each lane saw its /A/.
module delay_deskew (
    input             clk,
    input             rst,
    input      [31:0] rx_data,
    input      [ 3:0] rx_charisk,
    input      [ 3:0] lane_sync,
    output reg [31:0] out_data,
    output reg [ 3:0] out_charisk,
    output            align_status
);
  localparam [8:0] A = 9'h17C;

  reg [2:0] level;  // 0 is lost, 1 to 3 detect, 4 to 7 acquired
  wire [3:0] seen, shows_a;
  wire is_measured = level == 0 && &seen;
  assign align_status = level[2];

  genvar n;
  generate
    for (n = 0; n < 4; n = n + 1) begin : lane
      reg [62:0] line;
      reg [2:0] age, delay;
      wire [8:0] symbol = {rx_charisk[n], rx_data[8*n+:8]};
      wire [8:0] tap = line[9*delay+:9];
      assign seen[n] = age < 6;
      assign shows_a[n] = tap == A;

      always @(posedge clk) begin
        line <= {line[53:0], symbol};
        age <= symbol == A ? 3'd0 : seen[n] && !(&seen) ? age + 3'd1 : 3'd7;
        if (is_measured) delay <= age;
        if (rst) {line, age, delay} <= {63'd0, 3'd7, 3'd0};
        {out_charisk[n], out_data[8*n+:8]} <= tap;
      end
    end
  endgenerate

  always @(posedge clk)
    if (rst || lane_sync != 4'hF) level <= 0;
    else if (&shows_a) level <= level < 4 ? level + 3'd1 : level == 4 ? level : level - 3'd1;
    else if (|shows_a) level <= level < 4 ? 3'd0 : level + 3'd1;
endmodule
