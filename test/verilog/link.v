// One end of the test link: an altgxb, its reference clock, its traffic and, in a storm, random use of every control.
// link.ts defines the macros. Inputs change in the very step of a clock edge, by `ASSIGN.
module link_end #(
    parameter SEED = 1,
    parameter PHASE_PS = 0,
    parameter PPM = 0
) (
    input  [`C-1:0] line_in,
    output [`C-1:0] tx_out
);
  localparam C = `C, Q = (C + 3) / 4, D = `WIDTH > 10 ? 2 : 1, B = `WIDTH / D;

  // Each process has a generator of its own, so that their order does not matter.
  function [31:0] shuffled(input [31:0] state);
    begin
      shuffled = state ^ state << 13;
      shuffled = shuffled ^ shuffled >> 17;
      shuffled = shuffled ^ shuffled << 5;
    end
  endfunction

  reg oscillator = 0;
  initial begin : oscillate
    real due, now;
    reg [31:0] dice;
    dice = SEED * 7919;
    now = 0;
    due = PHASE_PS;
    forever begin
      dice = shuffled(dice);
      due = due + `PERIOD_PS / 2.0 / (1 + PPM / 1e6) * (`STORM && dice[11:1] == 0 ? (dice[0] ? 0.6 : 3) : 1);
      #(($floor(due) - now) / `UNIT_PS) oscillator = !oscillator;
      now = $floor(due);
    end
  end

  wire [Q-1:0] coreclk_out, pll_locked, rx_channelaligned;
  wire [C-1:0] rx_clkout, rx_freqlocked;
  wire inclk, tx_coreclk;
  wire [C-1:0] rx_coreclk;
  late_copy #(.ROUNDS(`CLOCK_ROUNDS)) late_inclk (oscillator, inclk);
  late_copy #(.ROUNDS(`CORECLK_ROUNDS)) late_tx_coreclk (`TX_CORECLK, tx_coreclk);

  wire [C*`WIDTH-1:0] tx_in, rx_out;
  wire [C*D-1:0] tx_ctrlenable, tx_forcedisparity, rx_ctrldetect, rx_errdetect, rx_syncstatus;
  wire [C-1:0] rx_in, txdigitalreset, rxdigitalreset, rxanalogreset, rx_slpbk, tx_srlpbk;
  wire [C-1:0] rx_enacdet, rx_bitslip, rx_a1a2size, rx_locktorefclk, rx_locktodata;
  reg pll_areset = 0, pllenable = 1;

  altgxb #(`PARAMETERS) gxb (
      .inclk({Q{inclk}}), .rx_cruclk({C{inclk}}), .tx_coreclk({C{tx_coreclk}}), .rx_coreclk(rx_coreclk),
      .pll_areset({Q{pll_areset}}), .pllenable(pllenable), .txdigitalreset(txdigitalreset),
      .rxdigitalreset(rxdigitalreset), .rxanalogreset(rxanalogreset), .rx_slpbk(rx_slpbk), .tx_srlpbk(tx_srlpbk),
      .rx_enacdet(rx_enacdet), .rx_bitslip(rx_bitslip), .rx_a1a2size(rx_a1a2size),
      .rx_locktorefclk(rx_locktorefclk), .rx_locktodata(rx_locktodata), .rx_in(rx_in), .tx_out(tx_out),
      .tx_in(tx_in), .tx_ctrlenable(tx_ctrlenable), .tx_forcedisparity(tx_forcedisparity),
      .coreclk_out(coreclk_out), .pll_locked(pll_locked), .rx_clkout(rx_clkout), .rx_freqlocked(rx_freqlocked),
      .rx_out(rx_out), .rx_ctrldetect(rx_ctrldetect), .rx_errdetect(rx_errdetect), .rx_syncstatus(rx_syncstatus),
      .rx_channelaligned(rx_channelaligned));

  reg [31:0] quad_dice = SEED * 104729;
  always @(posedge oscillator)
    if (`STORM) begin
      quad_dice = shuffled(quad_dice);
      pll_areset `ASSIGN quad_dice[9:0] == 0;
      pllenable `ASSIGN quad_dice[20:10] != 0;
    end

  // Word n of a channel, with its control flag on top: in every 64, 24 words of idle and then a count.
  function [10:0] traffic(input integer channel, input integer n);
    if (n % 64 >= 24) traffic = (n / 64 * 40 + n % 64 - 24) % 256;
    else if (`XAUI) traffic = n % 64 == 0 && channel % 4 == n / 64 % 4 ? 11'h4FD : 11'h407;
    else if (`CODED) traffic = n % 2 ? 11'h050 : 11'h4BC;
    else if (B == 10) traffic = n % 2 ? 11'h289 : 11'h17C;
    else traffic = n % 4 < 2 ? 11'h06F : 11'h014;
  endfunction

  genvar c;
  generate
    for (c = 0; c < C; c = c + 1) begin : channel
      late_copy #(.ROUNDS(`CORECLK_ROUNDS)) late_rx_coreclk (`RX_CORECLK, rx_coreclk[c]);

      reg [`WIDTH-1:0] data = 0;
      reg [D-1:0] ctrl = 0, forced = 0;
      assign {tx_in[c*`WIDTH+:`WIDTH], tx_ctrlenable[c*D+:D], tx_forcedisparity[c*D+:D]} = {data, ctrl, forced};

      integer sent = 0;
      reg [31:0] tx_dice = SEED * 15485863 + c;
      always @(posedge coreclk_out[c/4]) begin : send
        integer half;
        reg [10:0] word;
        for (half = 0; half < D; half = half + 1) begin
          tx_dice = shuffled(tx_dice);
          word = `STORM && tx_dice[6:0] == 0 ? tx_dice[30:20] : traffic(c, sent);
          data[half*B+:B] `ASSIGN word[B-1:0];
          ctrl[half] `ASSIGN word[10];
          forced[half] `ASSIGN `STORM && tx_dice[14:7] == 0;
          sent = sent + 1;
        end
      end

      reg [2:0] resets = 0;
      reg [1:0] loops = 0, locks = 0;
      reg [31:0] dice = SEED * 32452843 + c;
      always @(posedge oscillator)
        if (`STORM) begin
          dice = shuffled(dice);
          if (dice[10:0] < 2 || resets != 0 && dice[11]) resets `ASSIGN resets != 0 ? 3'd0 : dice[31:29];
          if (dice[20:12] == 0) loops `ASSIGN dice[31:30];
        end

      // These change in the step of a receiver's sample.
      reg [2:0] aligner = 0;
      reg noise = 0;
      reg [31:0] rx_dice = SEED * 49979687 + c;
      always @(posedge rx_clkout[c])
        if (`STORM) begin
          rx_dice = shuffled(rx_dice);
          if (rx_dice[3:0] == 0) aligner `ASSIGN rx_dice[31:29] & `ALIGNER_PINS;
          if (rx_dice[12:4] == 0 || locks != 0 && rx_dice[8:4] == 0) locks `ASSIGN locks != 0 ? 2'd0 : rx_dice[31:30];
          noise `ASSIGN noise ? rx_dice[13] : rx_dice[21:13] == 0;
        end

      assign {txdigitalreset[c], rxdigitalreset[c], rxanalogreset[c]} = resets;
      assign {rx_slpbk[c], tx_srlpbk[c], rx_locktorefclk[c], rx_locktodata[c]} = {loops, locks};
      assign {rx_enacdet[c], rx_bitslip[c], rx_a1a2size[c]} = aligner;
      assign rx_in[c] = line_in[c] ^ noise;

      // In GigE and XAUI, once a whole gap has come, the count must run on without a break.
      integer counted = 0, faults = 0, gap = 0, fewest_idles = 99, most_idles = 0;
      reg [7:0] expected;
      reg idle = 0, up = 0;
      always @(negedge coreclk_out[c/4]) begin : check
        integer half;
        reg [7:0] received;
        for (half = 0; half < D; half = half + 1) begin
          received = rx_out[c*`WIDTH+half*B+:8];
          if (!rx_syncstatus[c*D+half] || `XAUI && !rx_channelaligned[c/4]) faults = faults + up;
          else if (rx_ctrldetect[c*D+half] || idle) begin
            idle = !`XAUI && !idle;
            gap = gap + 1;
          end else begin
            if (up) begin
              counted = counted + 1;
              faults = faults + (received !== expected || rx_errdetect[c*D+half]);
              if (gap != 0 && gap < fewest_idles) fewest_idles = gap;
              if (gap > most_idles) most_idles = gap;
            end
            up = up || gap != 0;
            expected = received + 1;
            gap = 0;
          end
        end
      end
      always @(posedge tb.done)
        $display("count %0d faults %0d gaps %0d to %0d", counted, faults, fewest_idles, most_idles);
    end
  endgenerate
endmodule

// A signal, some rounds of non-blocking assignments later in the same time step.
module late_copy #(
    parameter ROUNDS = 0
) (
    input  early,
    output late
);
  wire [ROUNDS:0] chain;
  assign chain[0] = early;
  assign late = chain[ROUNDS];
  genvar n;
  generate
    for (n = 0; n < ROUNDS; n = n + 1) begin : round
      reg copy = 0;
      always @(posedge chain[n] or negedge chain[n]) copy <= chain[n];
      assign chain[n+1] = copy;
    end
  endgenerate
endmodule

module tb;
  wire [`C-1:0] near_out, far_out, near_in;
  link_end #(.SEED(`SEED)) near (near_in, near_out);
  link_end #(.SEED(`SEED + 1000), .PHASE_PS(`FAR_PHASE_PS), .PPM(`FAR_PPM)) far (near_out, far_out);

  genvar c;
  generate
    for (c = 0; c < `C; c = c + 1) begin : lane
      if (`SKEW_PS * (c % 4) == 0) assign near_in[c] = far_out[c];
      else begin : skewed
        reg delayed = 0;
        always @(far_out[c]) delayed <= #(`SKEW_PS * (c % 4) / `UNIT_PS) far_out[c];
        assign near_in[c] = delayed;
      end
    end
  endgenerate

  reg done = 0;
  initial begin
    repeat (`CYCLES) @(negedge near.oscillator);
    done = 1;
    @(negedge near.oscillator) #(7 / `UNIT_PS) $finish;  // Away from the edges
  end
endmodule
