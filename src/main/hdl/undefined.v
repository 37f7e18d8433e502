// A Yosys techmap for proofs. Yosys would give these results some fixed value, and another tool may give any other.
(* techmap_celltype = "$div $mod" *)
module division (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] result;
  generate
    if (_TECHMAP_CELLTYPE_ == "$div" && A_SIGNED && B_SIGNED) assign result = $signed(A) / $signed(B);
    else if (_TECHMAP_CELLTYPE_ == "$div") assign result = A / B;
    else if (A_SIGNED && B_SIGNED) assign result = $signed(A) % $signed(B);
    else assign result = A % B;
  endgenerate
  assign Y = |B ? result : {Y_WIDTH{1'bx}};
endmodule

(* techmap_celltype = "$shiftx" *)
module part_select (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] selected, in_range;
  \$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      value (.A(A), .B(B), .Y(selected)), mask (.A({A_WIDTH{1'b1}}), .B(B), .Y(in_range));
  assign Y = selected | ~in_range & {Y_WIDTH{1'bx}};
endmodule
