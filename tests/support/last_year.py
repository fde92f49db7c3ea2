"""A made-up study that is small enough to work by hand, with the shipments of its last year.

Every unit costs 2 to make and 1 to handle, which is 210 for the 70 in demand. The plan opens Mid alone, for
50 + 210 + 70 × (1 + 2) = 470. Today's two DCs, with one customer each, cost 160 + 210 + 40 × 2 + 30 × 3 = 540.
"""

STUDY = {
    "Plants": "Name | Capacity | Unit cost ;; Works | 200 | 2",
    "DCs": """Name | Fixed cost | Capacity | Unit cost | Today
        East | 100 | 100 | 1 | yes ;; West | 60 | 100 | 1 | yes ;; Mid | 50 | 100 | 1""",
    "Customers": "Name | Demand ;; Ann | 40 ;; Bob | 30",
    "Lanes": """From | To | Unit cost ;; Works | East | 1 ;; Works | West | 2 ;; Works | Mid | 1
        East | Ann | 1 ;; East | Bob | 5 ;; West | Ann | 4 ;; West | Bob | 1 ;; Mid | Ann | 2 ;; Mid | Bob | 2""",
}
# 244 was paid. At the study's rates these flows cost 50 + 40 + 40 + 50 + 20 = 200 to move, and 570 in all.
SHIPMENTS = """From | To | Quantity | Cost ;; Works | East | 50 | 60 ;; Works | West | 20 | 40
    East | Ann | 25 | 30 ;; East | Ann | 15 | 14 ;; East | Bob | 10 | 80 ;; West | Bob | 20 | 20"""
LAST_YEAR = STUDY | {"Shipments": SHIPMENTS}
