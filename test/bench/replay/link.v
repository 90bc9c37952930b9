`timescale 1ns / 1ps

// A GigE channel or a XAUI quad whose output goes back to its input. It sends random frames for +cycles=N.
module link;
`ifdef XAUI
  localparam PROTOCOL = "XAUI", BYTES = 8, CHANNELS = 4, PERIOD = 6400, IDLE = 8'h07;
`else
  localparam PROTOCOL = "GIGE", BYTES = 1, CHANNELS = 1, PERIOD = 8000, IDLE = 8'hBC;
`endif
  reg clock = 0, reset = 1, is_idle;
  reg [8*BYTES-1:0] data = 0;
  reg [BYTES-1:0] control = 0;
  wire [CHANNELS-1:0] line;
  always #(PERIOD / 2000.0) clock = !clock;

  altgxb #(.operation_mode("DUPLEX"), .protocol(PROTOCOL), .pll_inclock_period(PERIOD)) gxb (
      .inclk(clock), .txdigitalreset({CHANNELS{reset}}), .rxdigitalreset({CHANNELS{reset}}),
      .tx_in(data), .tx_ctrlenable(control), .tx_out(line), .rx_in(line));

  integer cycle, cycles, seed = 1;
  initial begin
    if (!$value$plusargs("cycles=%d", cycles)) $fatal(1, "give +cycles=N");
    for (cycle = 0; cycle < cycles; cycle = cycle + 1) begin
      @(negedge clock) reset = cycle < 40;
      is_idle = cycle % 256 < 96;
      control = {BYTES{is_idle && (BYTES > 1 || !cycle[0])}};
      data = !is_idle ? {$random(seed), $random(seed)} : control[0] ? {BYTES{IDLE}} : 8'h50;
    end
    $finish;
  end
endmodule
