"""What does a workbook hold besides the values of its cells?"""
